package org.cloudct.operators.wire;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.carving.Plane;
import org.cloudct.core.forecast.CloudReport;
import org.cloudct.core.forecast.CoreLevel;
import org.cloudct.core.forecast.Forecast;
import org.cloudct.core.forecast.SolarMap;
import org.cloudct.core.geometry.GeodeticPoint;
import org.cloudct.core.geometry.Grid;
import org.cloudct.core.geometry.Site;
import org.cloudct.core.geometry.Vector3;
import org.cloudct.core.netcdf.NumberType;
import org.cloudct.proto.v1.CloudEntry;
import org.cloudct.proto.v1.CloudForecast;
import org.cloudct.proto.v1.ForecastRecord;
import org.cloudct.proto.v1.GroundMap;
import org.cloudct.proto.v1.SolarForecast;

/** Forecasts on the wire. */
public final class Forecasts {
  /**
   * Two maps of this many cells fit a record beside the clouds, even if a quarter of the sky is
   * cloud.
   */
  private static final int MOST_CELLS = 250_000;

  private static final int MOST_BYTES = Frames.MOST_BYTES - 10_000;

  private Forecasts() {}

  /**
   * Encodes a field's clouds. Maps are reduced, and the smallest clouds left out, until the record
   * fits.
   */
  public static CloudForecast encode(Forecast forecast, Site site) {
    CloudForecast.Builder message =
        CloudForecast.newBuilder()
            .setSummary(forecast.describe())
            .setCloudFraction(forecast.cloudFraction())
            .setCondensationLevel(forecast.condensationLevel())
            .setCloudCount(forecast.clouds().size())
            .addAllMixing(Arrays.stream(forecast.mixing()).boxed().toList());
    int reduction =
        (int) Math.ceil(Math.sqrt((double) forecast.opticalDepth().values().length / MOST_CELLS));
    int bytes;
    do {
      message
          .setMapReduction(reduction)
          .setOpticalDepth(
              encode(
                  reduced(forecast.opticalDepth(), reduction, DoubleSummaryStatistics::getAverage)))
          .setTopHeight(
              encode(reduced(forecast.topHeight(), reduction, DoubleSummaryStatistics::getMax)));
      bytes = message.build().getSerializedSize();
      reduction *= 2;
    } while (bytes > MOST_BYTES / 2);
    for (CloudReport cloud : forecast.clouds()) {
      CloudEntry entry = encode(cloud, site);
      bytes += entry.getSerializedSize() + 4;
      if (bytes > MOST_BYTES) {
        break;
      }
      message.addClouds(entry);
    }
    return message.build();
  }

  private static CloudEntry encode(CloudReport cloud, Site site) {
    GeodeticPoint place = site.locate(cloud.centre().x(), cloud.centre().y());
    CloudEntry.Builder entry =
        CloudEntry.newBuilder()
            .setCentre(Geometries.encode(cloud.centre()))
            .setLatitude(place.latitudeDegrees())
            .setLongitude(place.longitudeDegrees())
            .setBase((float) cloud.base())
            .setTop((float) cloud.top())
            .setArea((float) cloud.area())
            .setVolume((float) cloud.volume())
            .setOpticalDepth((float) cloud.opticalDepth())
            .setHasCore(!cloud.core().isEmpty())
            .setRainProbability((float) cloud.rainChance());
    cloud
        .core()
        .forEach(
            level ->
                entry
                    .addCoreBuilder()
                    .setHeight((float) level.height())
                    .setRadius((float) level.radius())
                    .setRadiusP05((float) level.low())
                    .setRadiusP95((float) level.high())
                    .setRainProbability((float) level.rainChance()));
    return entry.build();
  }

  public static SolarForecast encode(SolarMap map, Site site) {
    return SolarForecast.newBuilder()
        .setFarm(map.farm())
        .setSummary(map.describe())
        .setColumns(Geometries.encode(map.columns(), site))
        .setMeanCurrent(map.meanCurrent())
        .setClearSkyCurrent(map.clearCurrent())
        .setDirect(encode(map.direct()))
        .setDiffuse(encode(map.diffuse()))
        .setCurrent(encode(map.current()))
        .setResponse(encode(map.response()))
        .build();
  }

  private static GroundMap encode(Plane plane) {
    return GroundMap.newBuilder()
        .setWidth(plane.width())
        .setHeight(plane.height())
        .setValues(
            ByteString.copyFrom(
                Zlib.compress(
                    NumberType.FLOAT.toBytes(plane.values(), ByteOrder.LITTLE_ENDIAN), true)))
        .build();
  }

  private static Plane reduced(
      Plane plane, int by, ToDoubleFunction<DoubleSummaryStatistics> statistic) {
    int width = (plane.width() - 1) / by + 1;
    float[] values = new float[width * ((plane.height() - 1) / by + 1)];
    for (int n = 0; n < values.length; n++) {
      DoubleSummaryStatistics cell = new DoubleSummaryStatistics();
      for (int row = n / width * by; row < Math.min(plane.height(), (n / width + 1) * by); row++) {
        for (int col = n % width * by; col < Math.min(plane.width(), (n % width + 1) * by); col++) {
          float value = plane.values()[row * plane.width() + col];
          if (!Float.isNaN(value)) {
            cell.accept(value);
          }
        }
      }
      values[n] = cell.getCount() == 0 ? Float.NaN : (float) statistic.applyAsDouble(cell);
    }
    return new Plane(width, values.length / width, values);
  }

  /** Reads a field's clouds. The result's grid is that of the maps. */
  public static Forecast decode(CloudForecast message, Grid whole) {
    int by = message.getMapReduction();
    Plane depth = decode(message.getOpticalDepth());
    Plane top = decode(message.getTopHeight());
    BadInputException.require(
        message.getMixingCount() == Forecast.DISTANCE_BINS * Forecast.FRACTION_BINS
            && depth.width() == top.width()
            && depth.height() == top.height(),
        "the forecast's parts do not fit each other");
    Grid grid =
        new Grid(
            depth.width(),
            depth.height(),
            whole.nz(),
            whole.point((by - 1) / 2.0, (by - 1) / 2.0, 0),
            new Vector3(by * whole.spacing().x(), by * whole.spacing().y(), whole.spacing().z()));
    List<CloudReport> clouds =
        message.getCloudsList().stream()
            .map(
                cloud ->
                    new CloudReport(
                        Geometries.decode(cloud.getCentre()),
                        cloud.getBase(),
                        cloud.getTop(),
                        cloud.getArea(),
                        cloud.getVolume(),
                        cloud.getOpticalDepth(),
                        cloud.getCoreList().stream()
                            .map(
                                level ->
                                    new CoreLevel(
                                        level.getHeight(),
                                        level.getRadius(),
                                        level.getRadiusP05(),
                                        level.getRadiusP95(),
                                        level.getRainProbability()))
                            .toList()))
            .toList();
    return new Forecast(
        grid,
        message.getCloudFraction(),
        message.getCondensationLevel(),
        clouds,
        depth,
        top,
        message.getMixingList().stream().mapToInt(Integer::intValue).toArray());
  }

  public static SolarMap decode(SolarForecast message) {
    Grid columns = Geometries.grid(message.getColumns());
    List<Plane> maps =
        Stream.of(
                message.getDirect(),
                message.getDiffuse(),
                message.getCurrent(),
                message.getResponse())
            .map(Forecasts::decode)
            .toList();
    BadInputException.require(
        maps.stream().allMatch(map -> map.width() == columns.nx() && map.height() == columns.ny()),
        "the farm's maps do not fit its columns");
    return new SolarMap(
        message.getFarm(),
        columns,
        maps.get(0),
        maps.get(1),
        maps.get(2),
        maps.get(3),
        message.getClearSkyCurrent());
  }

  public static Plane decode(GroundMap map) {
    byte[] bytes = Zlib.expand(map.getValues().newInput(), 2 * Float.BYTES * MOST_CELLS);
    BadInputException.require(
        map.getWidth() > 0 && bytes.length == (long) Float.BYTES * map.getWidth() * map.getHeight(),
        "a map does not have its stated size");
    return new Plane(
        map.getWidth(),
        map.getHeight(),
        (float[])
            NumberType.FLOAT.read(
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN), bytes.length / Float.BYTES));
  }

  public static String key(ForecastRecord forecast) {
    return Tiles.key(forecast.getEdition())
        + (forecast.hasSolar() ? "/" + forecast.getSolar().getFarm() : "");
  }
}
