package org.cloudct.operators.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.BitSet;
import java.util.zip.CRC32C;
import org.cloudct.core.scene.View;

/** Grey levels at 10 bits each, with a bit set for those that are missing. */
public record PackedPixels(ByteString pixels, ByteString invalid) {
  public static int bytesFor(int count) {
    return (int) ((10L * count + 7) / 8);
  }

  public static PackedPixels pack(short[] counts, int from, int count) {
    byte[] bytes = new byte[bytesFor(count) + 5];
    BitSet missing = new BitSet();
    for (int n = 0, at = 0; n < count; n += 4, at += 5) {
      long four = 0;
      for (int m = n; m < n + 4; m++) {
        int level = m < count ? counts[from + m] : 0;
        if (level < 0) {
          missing.set(m);
        }
        four = four << 10 | Math.max(0, level);
      }
      for (int b = 0; b < 5; b++) {
        bytes[at + b] = (byte) (four >> (32 - 8 * b));
      }
    }
    return new PackedPixels(
        UnsafeByteOperations.unsafeWrap(bytes, 0, bytesFor(count)),
        ByteString.copyFrom(missing.toByteArray()));
  }

  public void unpack(short[] counts, int from, int count) {
    byte[] bytes = new byte[bytesFor(count) + 1];
    pixels.asReadOnlyByteBuffer().get(bytes, 0, bytesFor(count));
    for (int n = 0; n < count; n++) {
      int at = n + (n >> 2);
      counts[from + n] =
          (short)
              ((((bytes[at] & 0xff) << 8 | (bytes[at + 1] & 0xff)) >> (6 - 2 * (n & 3))) & 0x3ff);
    }
    BitSet.valueOf(invalid.asReadOnlyByteBuffer()).stream()
        .filter(n -> n < count)
        .forEach(n -> counts[from + n] = View.MISSING);
  }

  public int checksum() {
    CRC32C crc = new CRC32C();
    crc.update(pixels.asReadOnlyByteBuffer());
    crc.update(invalid.asReadOnlyByteBuffer());
    return (int) crc.getValue();
  }
}
