package org.cloudct.cli.commands;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.archive.ZarrReader;
import org.cloudct.core.BadInputException;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.netcdf.Dataset;
import org.cloudct.core.product.Geolocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "extract",
    description = "Cuts a region of an archived product to a NetCDF file.",
    footer =
        "%nExample: cloudct extract archive/field-01.zarr --x=-800,800 --y=0,1600 --out cloud.nc")
public final class ExtractCommand implements Runnable {
  @Parameters(paramLabel = "PRODUCT", description = "A Zarr folder or a NetCDF file.")
  private Path path;

  @Option(names = "--out", required = true, paramLabel = "FILE.nc", description = "The region.")
  private Path out;

  @Option(
      names = "--x",
      split = ",",
      paramLabel = "M",
      description = "From and to, in metres east; all unless given.")
  private double @Nullable [] x;

  @Option(names = "--y", split = ",", paramLabel = "M", description = "Likewise, north.")
  private double @Nullable [] y;

  @Option(names = "--z", split = ",", paramLabel = "M", description = "Likewise, up.")
  private double @Nullable [] z;

  @Override
  public void run() {
    WholeFiles.requireDistinct(path, out);
    Dataset product = ZarrReader.open(path);
    Map<String, int[]> kept =
        BadInputException.naming(
            path,
            () ->
                Map.of(
                    "x",
                    within(product, "x", x),
                    "y",
                    within(product, "y", y),
                    "z",
                    within(product, "z", z)));
    new Dataset(
            product.attributes(),
            product.variables().stream()
                .map(variable -> Geolocation.completed(variable.select(kept)))
                .toList())
        .write(out);
    Terminal.print("%s", out);
  }

  private static int[] within(Dataset product, String axis, double @Nullable [] range) {
    BadInputException.require(range == null || range.length == 2, "--%s takes two numbers", axis);
    double[] centres = product.get(axis).doubles();
    int[] kept =
        IntStream.range(0, centres.length)
            .filter(n -> range == null || (centres[n] - range[0]) * (centres[n] - range[1]) <= 0)
            .toArray();
    BadInputException.require(
        kept.length > 0,
        "no voxel lies in --%s; they run from %.0f to %.0f m",
        axis,
        centres[0],
        centres[centres.length - 1]);
    return kept;
  }
}
