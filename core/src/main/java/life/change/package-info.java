/** How groups of streamlines, such as a connectome's edges, changed between two scans. */
package life.change;
