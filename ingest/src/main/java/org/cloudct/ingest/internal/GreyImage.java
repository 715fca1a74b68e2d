package org.cloudct.ingest.internal;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.SampleModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.cloudct.core.BadInputException;
import org.cloudct.core.Limits;
import org.cloudct.core.WholeFiles;
import org.cloudct.telemetry.internal.Incomplete;

/**
 * An image file's grey levels.
 *
 * @param bits of each sample in the file
 * @param levels unsigned, row by row
 */
record GreyImage(int width, int height, int bits, short[] levels) {
  private static final long PNG = 0x89504e470d0a1a0aL;
  private static final int PNG_END = 0x49454e44;

  static boolean isImage(Path path) {
    return String.valueOf(path.getFileName()).matches("(?i).+\\.(png|tiff?)");
  }

  /**
   * Reads a PNG or a TIFF. One that cannot be decoded may be half written, and so is {@link
   * Incomplete}.
   */
  static GreyImage parse(byte[] bytes) {
    if (bytes.length < 16) {
      throw new Incomplete("the file is empty or truncated");
    }
    if (ByteBuffer.wrap(bytes).getLong() == PNG) {
      checkChunks(ByteBuffer.wrap(bytes).position(Long.BYTES));
    }
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new Incomplete("it is not a PNG or a classic TIFF");
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in);
        return read(reader);
      } finally {
        reader.dispose();
      }
    } catch (BadInputException | Incomplete e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new Incomplete("the image is truncated or damaged: " + e);
    }
  }

  /** Java's reader checks neither a PNG's checksums nor its end. */
  private static void checkChunks(ByteBuffer png) {
    for (int type = 0; type != PNG_END; ) {
      int length = png.remaining() < 12 ? -1 : png.getInt();
      if (length < 0 || length > png.remaining() - 8) {
        throw new Incomplete("the PNG is truncated");
      }
      type = png.getInt(png.position());
      CRC32 crc = new CRC32();
      crc.update(png.slice(png.position(), length + 4));
      if (png.position(png.position() + length + 4).getInt() != (int) crc.getValue()) {
        throw new Incomplete("the PNG is damaged: a chunk does not match its checksum");
      }
    }
  }

  private static GreyImage read(ImageReader reader) throws IOException {
    int width = reader.getWidth(0);
    int height = reader.getHeight(0);
    BadInputException.require(
        Math.max(width, height) <= Limits.IMAGE_SIDE,
        "the image is %d x %d pixels; each side may be %d",
        width,
        height,
        Limits.IMAGE_SIDE);
    ImageTypeSpecifier type = reader.getRawImageType(0);
    SampleModel samples = type.getSampleModel();
    BadInputException.require(
        type.getColorModel().getNumColorComponents() == 1 || isGreyPalette(type.getColorModel()),
        "the image is in colour; it must have one band of grey levels");
    int bits = samples.getSampleSize(0);
    BadInputException.require(
        bits >= 8 && bits <= 16,
        "the image has samples of %d bits; they must be whole numbers of 8 to 16",
        bits);
    ImageReadParam asStored = reader.getDefaultReadParam();
    asStored.setDestinationType(type);
    Raster raster = reader.read(0, asStored).getRaster();
    short[] levels = new short[width * height];
    int[] row = new int[width];
    for (int y = 0; y < height; y++) {
      raster.getSamples(0, y, width, 1, 0, row);
      for (int x = 0; x < width; x++) {
        if (row[x] < 0) {
          throw new BadInputException("the image holds the negative level " + row[x]);
        }
        levels[y * width + x] = (short) row[x];
      }
    }
    return new GreyImage(width, height, bits, levels);
  }

  private static boolean isGreyPalette(ColorModel colours) {
    return colours instanceof IndexColorModel palette
        && IntStream.range(0, palette.getMapSize())
            .allMatch(n -> (palette.getRGB(n) & 0xffffff) == n * 0x010101);
  }

  /** Writes 16 bits a sample, in the format {@code png} or {@code tiff}. */
  void write(Path path, String format) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_USHORT_GRAY);
    image.getRaster().setDataElements(0, 0, width, height, levels);
    WholeFiles.write(
        path,
        out -> {
          try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, format, stream);
          }
        });
  }
}
