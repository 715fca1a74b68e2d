import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.cloudct.client.FrameSender;
import org.cloudct.client.RawFrame;
import org.cloudct.proto.v1.FrameHeader;

/**
 * Sends a made-up pass: a ball of cloud, 1 km above the sea at latitude and longitude 0. The
 * arguments are HOST:PORT and an acquisition id.
 */
final class SendFrames {
  private static final int SATELLITES = 9;
  private static final int SIDE = 200;
  private static final double BALL_FROM_CENTRE = 6_378_137 + 1000;
  private static final double DISTANCE = 500_000;

  private SendFrames() {}

  public static void main(String[] arguments) {
    long captured = Instant.EPOCH.until(Instant.now(), ChronoUnit.NANOS);
    try (FrameSender sender = new FrameSender(arguments[0])) {
      for (int satellite = 0; satellite < SATELLITES; satellite++) {
        sender.send(new RawFrame(header(arguments[1], satellite, captured), image()));
      }
    }
  }

  private static FrameHeader header(String acquisition, int satellite, long captured) {
    FrameHeader.Builder header =
        FrameHeader.newBuilder()
            .setAcquisitionId(acquisition)
            .setSatellite(satellite)
            .setSatellitesExpected(SATELLITES)
            .setCaptureTimeNs(captured)
            .setBitDepth(12)
            .setDarkLevel(100)
            .setGain(5e-5);
    header
        .getIntrinsicsBuilder()
        .setWidth(SIDE)
        .setHeight(SIDE)
        .setFocalLength(25_000)
        .setPrincipalCol(SIDE / 2)
        .setPrincipalRow(SIDE / 2);
    // The satellites stand over the equator and aim at the ball, with their rows running east.
    double lean = Math.toRadians(10 * (satellite - SATELLITES / 2));
    header
        .getPositionBuilder()
        .setX(BALL_FROM_CENTRE + DISTANCE * Math.cos(lean))
        .setY(DISTANCE * Math.sin(lean));
    double a = (Math.cos(lean / 2) - Math.sin(lean / 2)) / 2;
    double b = (Math.cos(lean / 2) + Math.sin(lean / 2)) / 2;
    header.getAttitudeBuilder().setW(a).setX(a).setY(b).setZ(-b);
    // A real pass leaves the sun out, and it is found from the time.
    header.getSunBuilder().setZenith(25);
    return header.build();
  }

  private static short[] image() {
    short[] levels = new short[SIDE * SIDE];
    for (int p = 0; p < levels.length; p++) {
      boolean cloud = Math.hypot(p % SIDE - SIDE / 2, p / SIDE - SIDE / 2) < 10;
      levels[p] = (short) (cloud ? 2500 : 500);
    }
    return levels;
  }
}
