/** Flink types for protobuf messages, so that nothing falls back to Kryo. */
@NullMarked
package org.cloudct.operators.serial;

import org.jspecify.annotations.NullMarked;
