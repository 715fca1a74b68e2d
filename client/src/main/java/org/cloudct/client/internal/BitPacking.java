package org.cloudct.client.internal;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Unsigned numbers of up to 16 bits, side by side, with the most significant bit first. */
public final class BitPacking {
  /** Four such numbers fill five bytes, and are moved together. */
  private static final int USUAL_BITS = 10;

  private static final VarHandle FOUR_BYTES =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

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
    int n = 0;
    for (; bits == USUAL_BITS && n + 4 <= count; n += 4, at += 5) {
      int last = numbers[from + n + 3] & mask;
      int first =
          numbers[from + n] << 22
              | (numbers[from + n + 1] & mask) << 12
              | (numbers[from + n + 2] & mask) << 2
              | last >> 8;
      FOUR_BYTES.set(bytes, at, first);
      bytes[at + 4] = (byte) last;
    }
    for (; n < count; n++) {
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
    int n = 0;
    for (int at = 0; bits == USUAL_BITS && n + 4 <= count; n += 4, at += 5) {
      int first = (int) FOUR_BYTES.get(bytes, at);
      numbers[from + n] = (short) (first >>> 22);
      numbers[from + n + 1] = (short) (first >> 12 & mask);
      numbers[from + n + 2] = (short) (first >> 2 & mask);
      numbers[from + n + 3] = (short) ((first & 3) << 8 | (bytes[at + 4] & 0xff));
    }
    for (int bit = n * bits; n < count; n++, bit += bits) {
      int at = bit >> 3;
      int three = (bytes[at] & 0xff) << 16 | (bytes[at + 1] & 0xff) << 8 | (bytes[at + 2] & 0xff);
      numbers[from + n] = (short) (three >> (24 - bits - (bit & 7)) & mask);
    }
  }
}
