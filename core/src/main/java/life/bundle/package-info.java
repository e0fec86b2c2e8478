/** Named bundles: which streamlines belong to them, their strengths, and their profiles. */
package life.bundle;
