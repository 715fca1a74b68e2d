package org.cloudct.models.onnx;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Builds a protobuf message field by field: all that writing ONNX takes. */
final class WireMessage {
  private interface Write {
    void to(CodedOutputStream out) throws IOException;
  }

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  WireMessage number(int field, long value) {
    return append(out -> out.writeInt64(field, value));
  }

  WireMessage text(int field, String value) {
    return append(out -> out.writeString(field, value));
  }

  WireMessage bytes(int field, byte[] value) {
    return append(out -> out.writeByteArray(field, value));
  }

  WireMessage message(int field, WireMessage value) {
    return bytes(field, value.toBytes());
  }

  byte[] toBytes() {
    return bytes.toByteArray();
  }

  private WireMessage append(Write write) {
    try {
      CodedOutputStream out = CodedOutputStream.newInstance(bytes, 256);
      write.to(out);
      out.flush();
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
