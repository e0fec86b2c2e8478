package life.summary;

/** What the streamlines of a fit were grouped into. */
public enum GroupKind {
    EDGES,
    BUNDLES;

    /** One of our own sentences about edges, as one about groups of this kind. It must hold no user's text. */
    public String worded(String ofEdges) {
        return this == EDGES
                ? ofEdges
                : ofEdges.replaceAll("\\b([Aa])n edge", "$1 edge")
                        .replaceAll("\\bedge", "bundle")
                        .replace("Edge", "Bundle")
                        .replace("connectome", "fit");
    }
}
