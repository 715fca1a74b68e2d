package org.cloudct.ingest.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cloudct.client.RawFrame;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.camera.CalibrationFile;
import org.cloudct.core.camera.CameraCalibration;
import org.cloudct.core.camera.RawView;
import org.cloudct.core.geometry.Camera;
import org.cloudct.operators.internal.RawFrames;
import org.cloudct.operators.wire.Geometries;
import org.cloudct.proto.v1.Attitude;
import org.cloudct.proto.v1.FrameHeader;
import org.cloudct.proto.v1.PlacedGrid;
import org.cloudct.proto.v1.ScanMotion;
import org.cloudct.proto.v1.Triple;

/** Writes frames as a receiver would: an image and a sidecar each, in the default conventions. */
public record FolderWriter(Path root) {
  /** Writes a frame in the format {@code png} or {@code tiff}, and returns its image. */
  public Path write(RawFrame frame, String format) {
    FrameHeader header = frame.header();
    RawView view = RawFrames.decode(frame);
    Camera camera = view.camera();
    Instant time = Geometries.instant(header.getCaptureTimeNs());
    String id =
        URLEncoder.encode(header.getAcquisitionId(), StandardCharsets.UTF_8)
            .replace("*", "%2A")
            .replaceFirst("^\\.", "%2E");
    Path folder = root.resolve(id + "_" + time.toString().replaceAll("[-:]", ""));
    String name = "sat" + header.getSatellite();
    Map<Key, Object> values = new EnumMap<>(Key.class);
    Attitude q = header.getAttitude();
    values.putAll(
        Map.of(
            Key.ACQUISITION,
            header.getAcquisitionId(),
            Key.SATELLITE,
            header.getSatellite(),
            Key.SATELLITES_EXPECTED,
            header.getSatellitesExpected(),
            Key.TIME,
            time.toString(),
            Key.POSITION,
            list(header.getPosition()),
            Key.ATTITUDE,
            List.of(q.getW(), q.getX(), q.getY(), q.getZ()),
            Key.GAIN,
            header.getGain(),
            Key.FOCAL_LENGTH,
            camera.focalLength(),
            Key.PRINCIPAL_POINT,
            List.of(camera.principalPoint().col(), camera.principalPoint().row()),
            Key.BIT_DEPTH,
            view.bitDepth()));
    addOptional(header, values);
    CameraCalibration maps =
        new CameraCalibration(
            frame.darkLevels(), frame.flatField(), Optional.empty(), frame.invalid());
    if (maps.hasMaps()) {
      new CalibrationFile(header.getSatellite(), time, camera.width(), camera.height(), maps)
          .write(folder.resolve(name + "-maps.nc"));
      values.put(Key.MAPS, name + "-maps.nc");
    }
    ObjectNode sidecar = new ObjectMapper().createObjectNode();
    values.forEach((key, value) -> sidecar.set(key.word(), new ObjectMapper().valueToTree(value)));
    WholeFiles.write(
        folder.resolve(name + ".json"),
        (sidecar.toPrettyString() + "\n").getBytes(StandardCharsets.UTF_8));
    Path image = folder.resolve(name + "." + format);
    new GreyImage(camera.width(), camera.height(), Short.SIZE, frame.levels()).write(image, format);
    return image;
  }

  private static void addOptional(FrameHeader header, Map<Key, Object> values) {
    if (header.hasDarkLevel()) {
      values.put(Key.DARK_LEVEL, header.getDarkLevel());
    }
    RawFrames.distortion(header)
        .ifPresent(
            lens ->
                values.put(
                    Key.DISTORTION,
                    List.of(lens.k1(), lens.k2(), lens.p1(), lens.p2(), lens.k3())));
    if (header.hasSun()) {
      values.put(Key.SUN, List.of(header.getSun().getZenith(), header.getSun().getAzimuth()));
    }
    if (header.hasGrid()) {
      PlacedGrid grid = header.getGrid();
      values.putAll(
          Map.of(
              Key.GRID_ORIGIN,
              List.of(grid.getOriginLatitude(), grid.getOriginLongitude()),
              Key.GRID_SIZE,
              List.of(grid.getNx(), grid.getNy(), grid.getNz()),
              Key.GRID_FIRST_CENTRE,
              list(grid.getFirstCentre()),
              Key.GRID_SPACING,
              list(grid.getSpacing()),
              Key.GRID_CURVED,
              grid.getCurved()));
    }
    if (header.hasScan()) {
      ScanMotion scan = header.getScan();
      values.putAll(
          Map.of(
              Key.VELOCITY,
              list(scan.getVelocity()),
              Key.ROW_SECONDS,
              scan.getRowSeconds(),
              Key.VIEW_TIME,
              scan.getTimeSeconds()));
    }
  }

  private static List<Double> list(Triple v) {
    return List.of(v.getX(), v.getY(), v.getZ());
  }
}
