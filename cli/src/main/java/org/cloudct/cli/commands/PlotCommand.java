package org.cloudct.cli.commands;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cloudct.cli.Terminal;
import org.cloudct.cli.archive.ZarrReader;
import org.cloudct.cli.pictures.ForecastPictures;
import org.cloudct.cli.pictures.ProductPictures;
import org.cloudct.core.BadInputException;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.geometry.Field;
import org.cloudct.core.netcdf.Dataset;
import org.cloudct.core.netcdf.GridAxes;
import org.cloudct.core.product.Statistic;
import org.cloudct.core.product.WaterStatistic;
import org.cloudct.core.scene.SceneFile;
import org.cloudct.core.units.Quantity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "plot",
    description = "Draws a product as projections at 45 degrees and slices, or draws a forecast.",
    footer =
        "%nExample: cloudct plot products/field-01.nc --truth data/scenes/field-01.nc.gz --out"
            + " field.png")
public final class PlotCommand implements Runnable {
  @Parameters(paramLabel = "PRODUCT", description = "A NetCDF file or a Zarr folder.")
  private Path path;

  @Option(names = "--out", required = true, paramLabel = "FILE.png", description = "The picture.")
  private Path out;

  @Option(
      names = "--truth",
      paramLabel = "SCENE",
      description = "A scene on the same grid, to draw the error too.")
  private @Nullable Path scene;

  @Override
  public void run() {
    WholeFiles.requireDistinct(path, out);
    Dataset product = ZarrReader.open(path);
    Optional<Field> truth = Optional.ofNullable(scene).map(file -> SceneFile.open(file).truth());
    BadInputException.naming(
            path,
            () -> {
              if (product.attributes().containsKey("forecast_format")) {
                return ForecastPictures.of(WholeFiles.baseName(path), product);
              }
              GridAxes axes = new GridAxes(product);
              BadInputException.require(
                  truth.filter(field -> !field.grid().equals(axes.grid())).isEmpty(),
                  "its grid is not that of --truth");
              return ProductPictures.volumes(
                  WholeFiles.baseName(path),
                  axes.field(product.get(Statistic.MEDIAN.variable()), Quantity.EXTINCTION),
                  axes.field(product.get(Statistic.DEVIATION.variable()), Quantity.EXTINCTION),
                  truth,
                  Stream.of(WaterStatistic.WATER, WaterStatistic.RADIUS)
                      .filter(statistic -> product.find(statistic.variable()).isPresent())
                      .collect(
                          Collectors.toMap(
                              statistic -> statistic,
                              statistic ->
                                  axes.field(
                                      product.get(statistic.variable()),
                                      statistic == WaterStatistic.WATER
                                          ? Quantity.WATER
                                          : Quantity.RADIUS))));
            })
        .write(out);
    Terminal.print("%s", out);
  }
}
