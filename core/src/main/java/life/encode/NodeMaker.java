package life.encode;

import life.space.Box;

/** One thread's way from streamlines' points to nodes in voxels. */
interface NodeMaker {
    /**
     * Appends the nodes of the points {@code from} up to {@code to}, which it may overwrite.
     *
     * @return the number of points that are not repeats; below two, nothing was appended
     */
    int append(float[] xyz, int from, int to, Nodes nodes);

    /** Completes the places of the nodes, negative off the image, and returns how many of their points miss it. */
    int locate(Nodes nodes);

    /** Of all the points so far. */
    Box bounds();
}
