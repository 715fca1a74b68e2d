/** The cascade as ONNX graphs, and their execution on ONNX Runtime. */
@NullMarked
package org.cloudct.models.onnx;

import org.jspecify.annotations.NullMarked;
