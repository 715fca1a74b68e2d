package org.cloudct.onboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlockCodecTest {
  private static final int WIDTH = 203;
  private static final int HEIGHT = 61;
  private static final double ELECTRONS = 2.5;

  private static Packing packing(boolean mosaic, double step) {
    return new Packing(12, mosaic, step, ELECTRONS, 2.3, 0);
  }

  /** A sea that brightens to the right, a cloud, and behind a mosaic a pattern on both. */
  private static double light(int p, boolean mosaic) {
    int col = p % WIDTH;
    int row = p / WIDTH;
    return (300 + 0.2 * col + 2500 * Math.exp(-Math.pow(Math.hypot(col - 60, row - 30) / 12, 4)))
        * (mosaic ? 1 + 0.2 * (col % 2 - row % 2) : 1);
  }

  private static BlockCodec.Rows image(boolean mosaic) {
    SplittableRandom random = new SplittableRandom(1);
    BlockCodec.Rows rows = blank();
    IntStream.range(0, WIDTH * HEIGHT)
        .forEach(
            p ->
                rows.levels()[p] =
                    (short)
                        Math.round(
                            light(p, mosaic)
                                + Math.sqrt(light(p, mosaic) / ELECTRONS) * random.nextGaussian()));
    return rows;
  }

  private static BlockCodec.Rows blank() {
    return new BlockCodec.Rows(new short[WIDTH * HEIGHT], new BitSet(), 0, WIDTH, HEIGHT);
  }

  private static BlockCodec.Rows roundTrip(Packing packing, BlockCodec.Rows rows) {
    BlockCodec.Rows back = blank();
    new BlockCodec(packing).unpack(new BlockCodec(packing).pack(rows), back);
    return back;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLosslessModeLosesNothing(boolean mosaic) {
    assertThat(roundTrip(packing(mosaic, 0), image(mosaic)).levels())
        .isEqualTo(image(mosaic).levels());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatComesBackHasTheStatedNoiseAndNoBias(boolean mosaic) {
    Packing packing = packing(mosaic, Packing.USUAL_STEP);
    short[] back = roundTrip(packing, image(mosaic)).levels();

    double[] errors =
        IntStream.range(0, back.length)
            .mapToDouble(
                p -> (back[p] - light(p, mosaic)) / Math.sqrt(light(p, mosaic) / ELECTRONS))
            .toArray();

    assertThat(Arrays.stream(errors).average().orElseThrow()).isCloseTo(0, within(0.08));
    assertThat(Arrays.stream(errors).map(error -> error * error).average().orElseThrow())
        .isCloseTo(packing.varianceFactor(), withinPercentage(20));
    assertThat(8.0 * new BlockCodec(packing).pack(image(mosaic)).length / back.length)
        .isLessThan(mosaic ? 1.1 : 0.7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 3, 48})
  void saturatedAndInvalidPixelsStayWhatTheyAre(double step) {
    BlockCodec.Rows rows = image(false);
    Arrays.fill(rows.levels(), 500, 520, (short) 4095);
    Arrays.fill(rows.levels(), 520, 540, (short) 4094);
    Arrays.fill(rows.levels(), 3000, 3100, (short) -1);
    rows.invalid().set(3000, 3100);

    BlockCodec.Rows back = roundTrip(packing(false, step), rows);

    assertThat(back.invalid()).isEqualTo(rows.invalid());
    assertThat(IntStream.range(0, WIDTH * HEIGHT).filter(p -> back.levels()[p] == 4095))
        .containsExactlyElementsOf(IntStream.range(500, 520).boxed().toList());
  }

  @Test
  void aFaintWispIsKept() {
    BlockCodec.Rows rows = image(false);
    int[] wisp = IntStream.range(0, 16).map(n -> (42 + n / 4) * WIDTH + 150 + n % 4).toArray();
    Arrays.stream(wisp).forEach(p -> rows.levels()[p] += 45);

    short[] back = roundTrip(packing(false, Packing.USUAL_STEP), rows).levels();

    assertThat(
            Arrays.stream(wisp).mapToDouble(p -> back[p] - light(p, false)).average().orElseThrow())
        .isCloseTo(45, within(12.0));
  }

  @ParameterizedTest
  @CsvSource({"false, 0", "false, 3", "true, 3"})
  void damageIsRefusedOrStaysInsideTheBlock(boolean mosaic, double step) {
    BlockCodec codec = new BlockCodec(packing(mosaic, step));
    byte[] sound = codec.pack(image(mosaic));
    SplittableRandom random = new SplittableRandom(2);
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      byte[] bytes =
          Arrays.copyOf(sound, trial % 5 == 0 ? random.nextInt(2 * sound.length) : sound.length);
      for (int n = 0; n <= trial % 3 && bytes.length > 0; n++) {
        bytes[random.nextInt(trial % 2 == 0 ? bytes.length : Math.min(bytes.length, 60))] =
            (byte) (trial % 7 == 0 ? -1 : random.nextInt());
      }
      BlockCodec.Rows into =
          new BlockCodec.Rows(new short[WIDTH * HEIGHT + 2], new BitSet(), 1, WIDTH, HEIGHT);
      try {
        codec.unpack(bytes, into);
      } catch (DamagedBlockException e) {
        refused++;
      }
      assertThat(into.levels()[0] | into.levels()[WIDTH * HEIGHT + 1]).isZero();
      assertThat(IntStream.range(0, into.levels().length).map(p -> into.levels()[p] >> 12).sum())
          .isZero();
    }
    assertThat(refused).isGreaterThan(1000);
  }

  @Test
  void aBudgetIsNeverPassed() {
    DoubleFunction<byte[]> pack = step -> new BlockCodec(packing(false, step)).pack(image(false));

    for (int bytes : new int[] {20_000, 3000, 700}) {
      assertThat(Budget.fit(0, bytes, pack, packed -> packed.length).orElseThrow().length)
          .isBetween(bytes / 3, bytes);
    }
    assertThat(Budget.fit(0, 50, pack, packed -> packed.length)).isEmpty();
  }
}
