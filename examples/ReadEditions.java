import java.time.Duration;
import java.util.Locale;
import org.cloudct.client.CloudEdition;
import org.cloudct.client.EditionReceiver;
import org.cloudct.client.VoxelQuantity;

/**
 * Prints each edition's total extinction and its centre, as they come. The argument is HOST:PORT.
 */
final class ReadEditions {
  private ReadEditions() {}

  public static void main(String[] arguments) {
    try (EditionReceiver receiver = new EditionReceiver(arguments[0])) {
      while (true) {
        for (CloudEdition edition : receiver.poll(Duration.ofSeconds(1))) {
          String refusal = edition.summary().getRefusal();
          System.out.println(
              edition.name() + ": " + (refusal.isEmpty() ? describe(edition) : refusal));
        }
      }
    }
  }

  private static String describe(CloudEdition edition) {
    float[][][] extinction = edition.volume(VoxelQuantity.EXTINCTION);
    double[] x = edition.coordinates().x();
    double[] y = edition.coordinates().y();
    double[] z = edition.coordinates().z();
    double total = 0;
    double[] moments = new double[3];
    for (int k = 0; k < z.length; k++) {
      for (int j = 0; j < y.length; j++) {
        for (int i = 0; i < x.length; i++) {
          float value = Float.isNaN(extinction[k][j][i]) ? 0 : extinction[k][j][i];
          total += value;
          moments[0] += value * x[i];
          moments[1] += value * y[j];
          moments[2] += value * z[k];
        }
      }
    }
    return String.format(
        Locale.ROOT,
        "%.1f/km in all, centred at %.1f %.1f %.1f m",
        total,
        moments[0] / total,
        moments[1] / total,
        moments[2] / total);
  }
}
