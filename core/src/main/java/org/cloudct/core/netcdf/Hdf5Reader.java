package org.cloudct.core.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.Limits;

/** Reads the numeric variables in the root group of a NetCDF-4 file. */
final class Hdf5Reader {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'H', 'D', 'F'};
  private static final String BARE_DIMENSION =
      "This is a netCDF dimension but not a netCDF variable";
  private static final Set<String> BOOKKEEPING =
      Set.of(
          "CLASS",
          "NAME",
          "DIMENSION_LIST",
          "REFERENCE_LIST",
          "_Netcdf4Dimid",
          "_Netcdf4Coordinates",
          "_NCProperties",
          "_nc3_strict");
  private static final Set<Class<?>> NUMBERS =
      Set.of(byte.class, short.class, int.class, long.class, float.class, double.class);

  private Hdf5Reader() {}

  static boolean recognises(byte[] bytes) {
    return bytes.length >= SIGNATURE.length
        && Arrays.equals(bytes, 0, SIGNATURE.length, SIGNATURE, 0, SIGNATURE.length);
  }

  static Dataset read(byte[] bytes) {
    return guarded(
        "the file",
        () -> {
          HdfFile file = HdfFile.fromBytes(bytes);
          Collection<Node> nodes = file.getChildren().values();
          Map<Long, String> names =
              nodes.stream()
                  .filter(node -> !node.isLink())
                  .collect(
                      Collectors.toMap(Node::getAddress, Node::getName, (first, alias) -> first));
          List<Variable> variables = new ArrayList<>();
          for (Node node : nodes) {
            if (node instanceof io.jhdf.api.Dataset array
                && NUMBERS.contains(primitive(array))
                && !isBareDimension(array)) {
              variables.add(variable(array, names));
            }
          }
          return new Dataset(attributes(file), variables);
        });
  }

  /** The library gives the type of a scalar boxed. */
  private static Class<?> primitive(io.jhdf.api.Dataset array) {
    return MethodType.methodType(array.getJavaType()).unwrap().returnType();
  }

  private static boolean isBareDimension(Node node) {
    return node.getAttribute("NAME") != null
        && String.valueOf(first(node.getAttribute("NAME").getData())).startsWith(BARE_DIMENSION);
  }

  private static Variable variable(io.jhdf.api.Dataset array, Map<Long, String> names) {
    String name = array.getName();
    BadInputException.require(
        Arrays.stream(array.getDimensions()).asDoubleStream().reduce(Float.BYTES, (a, b) -> a * b)
            <= Limits.FILE_BYTES,
        "%s is larger than the limit of %d bytes",
        name,
        Limits.FILE_BYTES);
    List<Integer> shape = Arrays.stream(array.getDimensions()).boxed().toList();
    Attribute scales = array.getAttribute("DIMENSION_LIST");
    List<String> dimensions =
        IntStream.range(0, shape.size())
            .mapToObj(
                d ->
                    scales == null
                        ? (d == 0 ? name : name + d)
                        : names.getOrDefault(
                            (Long) first(Array.get(scales.getData(), d)), name + d))
            .toList();
    NumberType type = NumberType.of(Array.newInstance(primitive(array), 0));
    return new Variable(
        name, dimensions, shape, type, attributes(array), () -> guarded(name, () -> values(array)));
  }

  private static Object values(io.jhdf.api.Dataset array) {
    BadInputException.require(!array.isEmpty(), "%s holds no values", array.getName());
    if (!array.isScalar()) {
      return array.getDataFlat();
    }
    Object single = Array.newInstance(primitive(array), 1);
    Array.set(single, 0, array.getData());
    return single;
  }

  private static Map<String, Object> attributes(Node node) {
    Map<String, Object> attributes = new TreeMap<>();
    node.getAttributes()
        .forEach(
            (name, attribute) -> {
              Object value =
                  BOOKKEEPING.contains(name) || attribute.isEmpty()
                      ? null
                      : first(attribute.getData());
              if (value instanceof String || value instanceof Number) {
                attributes.put(name, value);
              }
            });
    return attributes;
  }

  private static Object first(Object data) {
    return data.getClass().isArray() && Array.getLength(data) > 0
        ? first(Array.get(data, 0))
        : data;
  }

  /** The library meets a damaged file with exceptions of many kinds. */
  private static <T> T guarded(String part, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new BadInputException(
          "truncated or damaged: " + part + " cannot be read as NetCDF-4 (" + e.getMessage() + ")",
          e);
    }
  }
}
