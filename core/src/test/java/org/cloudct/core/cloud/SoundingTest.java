package org.cloudct.core.cloud;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.cloudct.core.WholeFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SoundingTest {
  @TempDir Path folder;

  private Sounding read(String text, Charset charset) {
    WholeFiles.write(folder.resolve("sounding.csv"), text.getBytes(charset));
    return Sounding.read(folder.resolve("sounding.csv"));
  }

  @Test
  void warmCloudsCondenseAboutTwoGramsForEachKilometre() {
    Profile water = Adiabat.liquidWater(Sounding.BARBADOS, 520);
    assertThat(water.at(520)).isZero();
    assertThat(water.at(1520)).isBetween(1.9, 2.4);
  }

  @Test
  void coldCloudsCondenseLess() {
    assertThat(
            Adiabat.liquidWater(
                        read("height,temperature\n0,0\n3000,-18\n", StandardCharsets.UTF_8), 0)
                    .at(500)
                * 2)
        .isBetween(1.3, 1.8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "height_m,temperature_K\n0,300.15\n1500,290.65\n",
        "\uFEFFSounding of today\r\n\r\nHEIGHT (km);Temp (°C)\r\n1,5;17,5\r\n;\r\n0;27\r\n",
        "z\tT\tpressure\n0\t27\t1015\n1500\t17.5\t855\n"
      })
  void everySpellingReadsAlike(String text) {
    for (Charset charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.UTF_16LE)) {
      assertThat(read(text, charset).temperature().at(750)).isCloseTo(295.4, within(1e-9));
    }
  }

  @Test
  void aBadCellIsNamed() {
    assertThatThrownBy(() -> read("height,temperature\n0,300\n900,warm\n", StandardCharsets.UTF_8))
        .hasMessageContainingAll("sounding.csv", "line 3", "temperature", "'warm'");
  }
}
