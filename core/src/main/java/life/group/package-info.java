/** Weights for streamlines in groups, with no knowledge of what the groups are. */
package life.group;
