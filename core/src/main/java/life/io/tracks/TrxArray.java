package life.io.tracks;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import life.io.NumberType;
import life.io.tracks.TrxContainer.Member;

/** A TRX member, and what its name says of it: {@code dpv/colour.3.uint8} has three columns of bytes. */
record TrxArray(Member member, String name, int columns, NumberType type) {
    private static final Pattern FORM = Pattern.compile("(?s)(.+?)(?:\\.([1-9]\\d{0,5}))?\\.([a-z0-9]+)");

    /** Empty for a member that is no array. */
    static Optional<TrxArray> of(Member member) {
        Matcher parts = FORM.matcher(member.name().substring(member.name().lastIndexOf('/') + 1));
        if (!parts.matches()) {
            return Optional.empty();
        }
        int columns = parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2));
        return NumberType.named(parts.group(3)).map(type -> new TrxArray(member, parts.group(1), columns, type));
    }

    boolean hasRows(long rows) {
        long rowBytes = (long) columns * type.bytes;
        return member.bytes() % rowBytes == 0 && member.bytes() / rowBytes == rows;
    }

    long numbers() {
        return member.bytes() / type.bytes;
    }
}
