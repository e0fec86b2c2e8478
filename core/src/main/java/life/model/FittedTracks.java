package life.model;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import life.encode.Encoded;
import life.encode.Encoder;
import life.encode.Selection;
import life.encode.Target;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.tracks.TrackReader;
import life.io.tracks.Tractograms;
import life.option.Option;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Encoding;
import life.settings.Tractogram;
import life.signal.Dictionary;
import life.store.BlockFile;
import life.tensor.Tensor;

/** The tractograms that a saved model was encoded from. */
public record FittedTracks(List<Path> paths) {
    /** Refuses one that is gone or has changed. {@code reader} is the option that needs them. */
    public static FittedTracks of(Provenance from, Option<?> reader) {
        List<Path> paths = from.tracks();
        for (int part = 0; part < paths.size(); part++) {
            from.requireSame(Provenance.tracksRole(part), fingerprint(requireFile(paths.get(part), reader)));
        }
        return new FittedTracks(paths);
    }

    /** Refuses {@code places}, one for each tractogram, that do not hold exact copies. */
    public static FittedTracks movedTo(List<Path> places, Provenance from) {
        for (int part = 0; part < places.size(); part++) {
            Path place = places.get(part);
            if (!Provenance.describe(place, fingerprint(place))
                    .sameContents(from.inputs().get(Provenance.tracksRole(part)))) {
                throw new BadInputException(
                        place,
                        "is not the tractogram that was fitted: its size or checksum differs from that of "
                                + from.tracks().get(part) + ". Give an exact copy, and several in their order.");
            }
        }
        return new FittedTracks(places);
    }

    private static Fingerprint fingerprint(Path tracks) {
        // Only its files are wanted, so it needs no grid to place it.
        try (TrackReader source = Tractograms.open(tracks, null, _ -> {})) {
            return Fingerprint.of(source.files());
        }
    }

    public static Path requireFile(Path tracks, Option<?> reader) {
        if (!Files.exists(tracks)) {
            throw new BadInputException(
                    tracks,
                    reader + " reads the tractogram again, and there is no such file. "
                            + (reader.equals(Options.PRUNED)
                                    ? "Put it there"
                                    : "Give its new place with " + Options.TRACTOGRAM)
                            + ", or leave out " + reader + ".");
        }
        return tracks;
    }

    /** The first reading has given the warnings. */
    public List<TrackReader> open(Decomposition model, Lifetime lifetime) {
        var all = new Tractogram.Several(paths.stream().map(Tractogram::of).toList());
        return new OpenTracks(all, model.storedGrid(), _ -> {}, lifetime).readers();
    }

    /** A fit's model with its streamlines of zero weight back in it, in a scratch file. */
    public Decomposition restore(Decomposition fit, Context context, Lifetime lifetime) {
        context.monitor().begin("encode");
        return encode(fit, open(fit, lifetime), context, lifetime);
    }

    /** A model's scan and options with these streamlines in place of its own, in a scratch file. */
    public static Decomposition encode(
            Decomposition fit, List<TrackReader> readers, Context context, Lifetime lifetime) {
        Encoding encoding = fit.encoding();
        double smoothing = fit.provenance().derived().smoothChosen().orElse(encoding.smoothing());
        Target target = ModelBuilder.target(
                encoding.withSmoothing(smoothing),
                fit.voxels(),
                fit.anatomy(),
                new Dictionary(encoding.response(), fit.directions()).typicalNorm(),
                Selection.ALL);
        BlockFile file = BlockFile.scratch(context.scratch(), lifetime);
        Encoded encoded = Encoder.encode(readers, target, file, true, (_, _) -> {}, context, lifetime);
        lifetime.reserve(
                4L * encoded.norms().length
                        + Tensor.directoryBytes(encoded.tensor().entries()),
                "this model");
        return new Decomposition(
                encoding,
                fit.storedGrid(),
                fit.signal(),
                fit.anatomy(),
                encoded.tensor(),
                encoded.norms(),
                encoded.pairs(),
                new SkippedVoxelBlocks(file.map(), encoded.skipped()),
                fit.sample(),
                fit.provenance(),
                null);
    }
}
