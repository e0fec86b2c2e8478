package life.signal;

import life.error.BadInputException;
import life.settings.FibreResponse;

/** The demeaned signal of a fibre, for any orientation. */
public record Dictionary(FibreResponse response, Directions directions) {
    /** Fills {@code atom} for the fibre along the unit vector (x, y, z). */
    public void atom(double x, double y, double z, double[] atom) {
        for (int direction = 0; direction < directions.count(); direction++) {
            double cosine = Math.min(1, Math.abs(directions.dot(direction, x, y, z)));
            atom[direction] = response.signal(directions.b(direction), cosine);
            if (!Double.isFinite(atom[direction])) {
                throw new BadInputException("The fibre response is " + atom[direction] + " at b = "
                        + directions.b(direction) + " and cosine " + cosine + ". It must be finite.");
            }
        }
        directions.demean(atom);
    }

    double[][] atoms(double[][] points) {
        return Sphere.tabulate(points, directions.count(), (u, atom) -> atom(u[0], u[1], u[2], atom));
    }

    /** The root of the atoms' mean squared norm over the sphere. */
    public double typicalNorm() {
        double[][] atoms = atoms(Sphere.hemisphere(200));
        double sum = 0;
        for (double[] atom : atoms) {
            sum += Orthonormal.dot(atom, atom);
        }
        return Math.sqrt(sum / atoms.length);
    }
}
