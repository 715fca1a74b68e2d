package org.cloudct.cli.archive;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cloudct.core.BadInputException;
import org.cloudct.core.WholeFiles;
import org.cloudct.core.netcdf.Dataset;
import org.cloudct.core.netcdf.NumberType;
import org.cloudct.core.netcdf.Variable;
import org.cloudct.operators.wire.Zlib;

/** Reads the Zarr groups that the archive writes. */
public final class ZarrReader {
  private ZarrReader() {}

  /** Opens a product: a Zarr folder or a NetCDF file. */
  public static Dataset open(Path path) {
    return Files.isDirectory(path)
        ? BadInputException.naming(path, () -> read(path))
        : Dataset.read(path);
  }

  private static Dataset read(Path folder) {
    BadInputException.require(
        Files.exists(folder.resolve(".zgroup")), "not a Zarr group: it has no .zgroup");
    return new Dataset(
        attributes(json(folder.resolve(".zattrs"))),
        WholeFiles.list(folder).stream()
            .filter(path -> Files.exists(path.resolve(".zarray")))
            .map(ZarrReader::variable)
            .toList());
  }

  private static Variable variable(Path folder) {
    JsonNode array = json(folder.resolve(".zarray"));
    JsonNode described = json(folder.resolve(".zattrs"));
    String name = String.valueOf(folder.getFileName());
    NumberType type =
        ZarrWriter.TYPES.entrySet().stream()
            .filter(entry -> entry.getValue().equals(array.path("dtype").asText()))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        name
                            + " has the type "
                            + array.path("dtype")
                            + ", which archives do not use"));
    BadInputException.require(
        array.at("/compressor/id").asText().equals("zlib") && array.path("shape").size() <= 3,
        "%s was not written by the archive",
        name);
    Map<String, Object> attributes = attributes(described);
    JsonNode fill = array.path("fill_value");
    if (!fill.isNull()) {
      attributes.put(
          "_FillValue",
          type == NumberType.BYTE ? (Object) (byte) fill.asInt() : (Object) Float.NaN);
    }
    List<Integer> shape = array.path("shape").valueStream().map(JsonNode::asInt).toList();
    List<Integer> chunks = array.path("chunks").valueStream().map(JsonNode::asInt).toList();
    return new Variable(
        name,
        described.path(ZarrWriter.DIMENSIONS).valueStream().map(JsonNode::asText).toList(),
        shape,
        type,
        attributes,
        () -> values(folder, type, shape, chunks));
  }

  /** Volumes are cut along y and x; anything else is one chunk. */
  private static Object values(
      Path folder, NumberType type, List<Integer> shape, List<Integer> chunks) {
    int count = shape.stream().reduce(1, Math::multiplyExact);
    if (shape.size() < 3) {
      return type.read(
          ByteBuffer.wrap(chunk(folder, shape.size() == 2 ? "0.0" : "0", count * type.bytes()))
              .order(ByteOrder.LITTLE_ENDIAN),
          count);
    }
    byte[] all = new byte[Math.multiplyExact(count, type.bytes())];
    int depth = chunks.get(1);
    int width = chunks.get(2);
    for (int south = 0; south < shape.get(1); south += depth) {
      for (int west = 0; west < shape.get(2); west += width) {
        byte[] bytes =
            chunk(
                folder,
                "0." + south / depth + "." + west / width,
                shape.get(0) * depth * width * type.bytes());
        for (int k = 0; k < shape.get(0); k++) {
          for (int j = 0; j < Math.min(depth, shape.get(1) - south); j++) {
            System.arraycopy(
                bytes,
                (k * depth + j) * width * type.bytes(),
                all,
                ((k * shape.get(1) + south + j) * shape.get(2) + west) * type.bytes(),
                Math.min(width, shape.get(2) - west) * type.bytes());
          }
        }
      }
    }
    return type.read(ByteBuffer.wrap(all).order(ByteOrder.LITTLE_ENDIAN), count);
  }

  private static byte[] chunk(Path folder, String key, int length) {
    Path path = folder.resolve(key);
    byte[] bytes =
        BadInputException.naming(
            path, () -> Zlib.expand(new ByteArrayInputStream(WholeFiles.read(path)), length));
    BadInputException.require(bytes.length == length, "%s: the chunk is truncated", path);
    return bytes;
  }

  private static Map<String, Object> attributes(JsonNode node) {
    Map<String, Object> attributes = new TreeMap<>();
    node.propertyStream()
        .filter(entry -> entry.getValue().isValueNode())
        .forEach(
            entry ->
                attributes.put(
                    entry.getKey(),
                    entry.getValue().isNumber()
                        ? entry.getValue().numberValue()
                        : entry.getValue().asText()));
    return attributes;
  }

  /** Reads a JSON file. */
  static JsonNode json(Path path) {
    try {
      return new ObjectMapper().readTree(WholeFiles.read(path));
    } catch (IOException e) {
      throw new BadInputException(path + ": not valid JSON", e);
    }
  }
}
