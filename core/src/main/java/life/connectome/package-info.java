/** Atlases, their checks, and the weights summed by their regions. */
package life.connectome;
