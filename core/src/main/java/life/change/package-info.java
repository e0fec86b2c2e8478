/** How the edges of a connectome changed between two scans. */
package life.change;
