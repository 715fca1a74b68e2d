package org.cloudct.client.internal;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;

/** Unsigned numbers of up to 16 bits, side by side, with the most significant bit first. */
public final class BitPacking {
  private BitPacking() {}

  public static int bytesFor(int count, int bits) {
    return (int) (((long) bits * count + 7) / 8);
  }

  /** Packs the low bits of some numbers. The last byte is padded with zeros. */
  public static ByteString pack(short[] numbers, int from, int count, int bits) {
    byte[] bytes = new byte[bytesFor(count, bits)];
    int mask = (1 << bits) - 1;
    int pending = 0;
    int held = 0;
    int at = 0;
    for (int n = 0; n < count; n++) {
      pending = pending << bits | (numbers[from + n] & mask);
      for (held += bits; held >= 8; held -= 8) {
        bytes[at++] = (byte) (pending >> (held - 8));
      }
    }
    if (held > 0) {
      bytes[at] = (byte) (pending << (8 - held));
    }
    return UnsafeByteOperations.unsafeWrap(bytes);
  }

  public static void unpack(ByteString packed, short[] numbers, int from, int count, int bits) {
    // A number spans at most three bytes.
    byte[] bytes = new byte[bytesFor(count, bits) + 2];
    packed.asReadOnlyByteBuffer().get(bytes, 0, bytes.length - 2);
    int mask = (1 << bits) - 1;
    for (int n = 0, bit = 0; n < count; n++, bit += bits) {
      int at = bit >> 3;
      int three = (bytes[at] & 0xff) << 16 | (bytes[at + 1] & 0xff) << 8 | (bytes[at + 2] & 0xff);
      numbers[from + n] = (short) (three >> (24 - bits - (bit & 7)) & mask);
    }
  }
}
