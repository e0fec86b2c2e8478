package life.kernel;

import java.io.IOException;
import java.io.InputStream;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeElement;
import java.lang.classfile.MethodModel;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/**
 * Links the kernels to the Vector API in advance. Java links a call only when it first runs, so a method that a later
 * version has changed would otherwise fail in mid-fit. A trial run would miss the branches that it does not take.
 */
final class VectorLinkage {
    /** Every class that uses the Vector API. */
    static final List<Class<?>> USERS = List.of(
            Simd.class,
            Decoder.class,
            Moments.class,
            Polynomials.class,
            Transposer.class,
            SketchKernel.class,
            VectorRowMath.class);

    private static final String API = "jdk/incubator/vector/";
    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private VectorLinkage() {}

    /** Fails, perhaps with a {@link LinkageError}, unless all that they use is as it was when they were compiled. */
    static void check() throws IOException, ReflectiveOperationException {
        for (Class<?> user : USERS) {
            LOOKUP.ensureInitialized(user);
            try (InputStream in = user.getResourceAsStream(user.getSimpleName() + ".class")) {
                for (MethodModel method :
                        ClassFile.of().parse(in.readAllBytes()).methods()) {
                    for (CodeElement instruction : method.code().orElseThrow()) {
                        link(instruction);
                    }
                }
            }
        }
    }

    private static void link(CodeElement instruction) throws ReflectiveOperationException {
        if (instruction instanceof FieldInstruction field
                && field.owner().asInternalName().startsWith(API)) {
            Class<?> owner = field.owner().asSymbol().resolveConstantDesc(LOOKUP);
            LOOKUP.findStaticGetter(
                    owner, field.name().stringValue(), field.typeSymbol().resolveConstantDesc(LOOKUP));
        } else if (instruction instanceof InvokeInstruction call
                && call.owner().asInternalName().startsWith(API)) {
            Class<?> owner = call.owner().asSymbol().resolveConstantDesc(LOOKUP);
            MethodType type = call.typeSymbol().resolveConstantDesc(LOOKUP);
            if (owner.isInterface() != call.isInterface()) {
                throw new IncompatibleClassChangeError(owner.toString());
            } else if (call.opcode() == Opcode.INVOKESTATIC) {
                LOOKUP.findStatic(owner, call.name().stringValue(), type);
            } else {
                LOOKUP.findVirtual(owner, call.name().stringValue(), type);
            }
        }
    }
}
