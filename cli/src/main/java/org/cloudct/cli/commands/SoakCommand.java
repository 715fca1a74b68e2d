package org.cloudct.cli.commands;

import java.util.Map;
import java.util.concurrent.Callable;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.trials.Soak;
import org.cloudct.core.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "soak",
    description =
        "Sends acquisitions with random faults to a station that it kills now and then, and"
            + " accounts for every block. Exits with 1 if any is lost.",
    footer = "%nExample: cloudct soak --acquisitions 200 --kills 3")
public final class SoakCommand implements Callable<Integer> {
  @Option(
      names = "--acquisitions",
      paramLabel = "N",
      description = "One-tile acquisitions to send.")
  private int acquisitions = 200;

  @Option(
      names = "--kills",
      paramLabel = "N",
      description = "Times that the station is killed, broker and all.")
  private int kills = 3;

  @Option(names = "--seed", description = "Seeds the faults.")
  private long seed = 1;

  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  @Override
  public Integer call() {
    BadInputException.require(
        acquisitions > 0 && kills >= 0 && kills <= acquisitions,
        "--acquisitions must be positive, and --kills 0 to that number");
    Map<String, Object> figures = Soak.run(acquisitions, kills, seed);
    Terminal.printFigures(figures, json);
    return Integer.valueOf(0).equals(figures.get("blocks_unaccounted")) ? 0 : 1;
  }
}
