package org.cloudct.client.internal;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import java.util.zip.InflaterInputStream;
import org.cloudct.client.MalformedMessageException;

/** The forms that a message's bytes fields take. */
public final class Payloads {
  private Payloads() {}

  /** Returns the CRC-32C of some parts, one after another. */
  public static int checksum(ByteString... parts) {
    CRC32C crc = new CRC32C();
    for (ByteString part : parts) {
      crc.update(part.asReadOnlyByteBuffer());
    }
    return (int) crc.getValue();
  }

  /** Expands zlib, and refuses more than {@code limit} bytes. */
  public static byte[] expand(InputStream compressed, int limit) {
    try (InflaterInputStream in = new InflaterInputStream(compressed)) {
      byte[] bytes = in.readNBytes(limit + 1);
      MalformedMessageException.require(
          bytes.length <= limit, "compressed data expands past %d bytes", limit);
      return bytes;
    } catch (IOException e) {
      throw new MalformedMessageException("compressed data is damaged: " + e.getMessage(), e);
    }
  }

  /** Returns some numbers as little-endian floats. */
  public static ByteString floats(float[] values, int from, int count) {
    ByteBuffer bytes = ByteBuffer.allocate(count * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values, from, count);
    return UnsafeByteOperations.unsafeWrap(bytes);
  }

  /** Reads little-endian floats into an array. */
  public static void readFloats(ByteBuffer bytes, float[] values, int from) {
    bytes
        .order(ByteOrder.LITTLE_ENDIAN)
        .asFloatBuffer()
        .get(values, from, bytes.remaining() / Float.BYTES);
  }
}
