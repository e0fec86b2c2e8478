/** Notices inputs that read well but would mislead. A check warns, or refuses what cannot be meant. */
package life.check;
