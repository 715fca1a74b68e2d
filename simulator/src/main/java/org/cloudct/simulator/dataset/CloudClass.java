package org.cloudct.simulator.dataset;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.Seeds;

/**
 * A family of clouds.
 *
 * @param source the name of the simulation that they come from
 * @param fewestDroplets per cm3; the number is drawn log-uniformly up to {@code mostDroplets}
 * @param altered whether each is stretched, diluted and roughened at random
 * @param waterShare of the simulation's liquid water that is kept
 */
public record CloudClass(
    String name,
    String source,
    double fewestDroplets,
    double mostDroplets,
    boolean altered,
    double waterShare) {
  /** The default mixture: a class has as many parts in twenty as it has entries. */
  public static final List<CloudClass> MIXTURE =
      Stream.of(
              "bomex-300",
              "bomex-50",
              "bomex-altered",
              "bomex-any",
              "arm-400",
              "bomex-300",
              "bomex-50",
              "arm-altered",
              "bomex-altered",
              "bomex-any",
              "bomex-300",
              "bomex-50",
              "bomex-altered",
              "arm-any",
              "arm-400",
              "bomex-300",
              "bomex-50",
              "arm-altered",
              "bomex-altered",
              "bomex-any")
          .map(CloudClass::named)
          .toList();

  /**
   * Parses a simulation's name, a hyphen, and a droplet number, {@code any}, {@code own}, {@code
   * altered} or {@code thin}.
   */
  public static CloudClass named(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    Matcher parts =
        Pattern.compile("([\\w.-]+)-([1-9]\\d{0,3}|any|own|altered|thin)").matcher(name);
    BadInputException.require(
        parts.matches(),
        "'%s' is not a class; write one like bomex-300, arm-any, bomex-altered, bomex-thin or"
            + " mine-own",
        text);
    return switch (parts.group(2)) {
      case "any" -> new CloudClass(name, parts.group(1), 30, 500, false, 1);
      case "own" ->
          new CloudClass(
              name, parts.group(1), CloudSource.OWN_DROPLETS, CloudSource.OWN_DROPLETS, false, 1);
      case "altered" -> new CloudClass(name, parts.group(1), 25, 500, true, 1);
      case "thin" -> new CloudClass(name, parts.group(1), 100, 300, false, 0.1);
      default ->
          new CloudClass(
              name,
              parts.group(1),
              Integer.parseInt(parts.group(2)),
              Integer.parseInt(parts.group(2)),
              false,
              1);
    };
  }

  /** Draws a droplet number. */
  double droplets(SplittableRandom random) {
    return fewestDroplets == CloudSource.OWN_DROPLETS
        ? fewestDroplets
        : Seeds.logUniform(random, fewestDroplets, mostDroplets);
  }
}
