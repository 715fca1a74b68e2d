package org.cloudct.models.onnx;

import java.util.List;
import java.util.function.BinaryOperator;

/**
 * Writes work on voxels as a loop over a few of them at a time. A whole hull in ten views is
 * hundreds of MB, which every step would send through memory; a piece stays in the cache.
 */
record Pieces(GraphWriter graph) {
  private static final int VOXELS = 384;

  /** Takes (view, voxel, number) and (voxel, number), and gives (voxel, width). */
  String write(String inViews, String shared, int width, BinaryOperator<String> work) {
    String size = graph.whole(VOXELS);
    String count = rows(shared);
    String stacked =
        graph.loop(
            graph.node(
                "Squeeze",
                graph.node("Div", graph.node("Add", count, graph.whole(VOXELS - 1)), size)),
            turn -> {
              String from = graph.node("Mul", turn, size);
              String to = graph.node("Add", from, size);
              String result =
                  work.apply(
                      graph.node("Slice", inViews, from, to, graph.whole(1)),
                      graph.node("Slice", shared, from, to, graph.whole(0)));
              // A loop's results must have one shape, so the last is filled up.
              String lacking = graph.node("Sub", size, rows(result));
              return graph.node("Pad", result, graph.node("Mul", lacking, graph.whole(0, 0, 1, 0)));
            });
    return graph.node(
        "Slice", graph.node("Reshape", stacked, graph.whole(-1, width)), graph.whole(0), count);
  }

  private String rows(String tensor) {
    return graph.node("Shape", List.of(GraphWriter.integer("end", 1)), tensor);
  }
}
