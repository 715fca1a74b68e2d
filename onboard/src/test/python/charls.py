"""Decodes or encodes JPEG-LS with the CharLS library, from standard input to output.

With no arguments it decodes; with WIDTH HEIGHT BITS it encodes. Samples of over 8 bits
take two bytes, in this machine's order.
"""

import ctypes
import sys

library = ctypes.CDLL("libcharls.so.2")
Handle = ctypes.c_void_p
Size = ctypes.c_size_t


def call(name: str, *arguments: object) -> None:
    status = getattr(library, "charls_jpegls_" + name)(*arguments)
    if status:
        sys.exit(f"CharLS: {name} gave error {status}")


def create(kind: str) -> Handle:
    function = getattr(library, f"charls_jpegls_{kind}_create")
    function.restype = Handle
    return Handle(function())


def decode(stream: bytes) -> bytes:
    decoder, size = create("decoder"), Size()
    call("decoder_set_source_buffer", decoder, stream, Size(len(stream)))
    call("decoder_read_header", decoder)
    call("decoder_get_destination_size", decoder, 0, ctypes.byref(size))
    samples = ctypes.create_string_buffer(size.value)
    call("decoder_decode_to_buffer", decoder, samples, size, 0)
    return samples.raw


def encode(samples: bytes, width: int, height: int, bits: int) -> bytes:
    encoder, size = create("encoder"), Size()
    frame = (ctypes.c_uint32 * 4)(width, height, bits, 1)
    stream = ctypes.create_string_buffer(4 * len(samples) + 1000)
    call("encoder_set_frame_info", encoder, frame)
    call("encoder_set_destination_buffer", encoder, stream, Size(len(stream)))
    call("encoder_encode_from_buffer", encoder, samples, Size(len(samples)), 0)
    call("encoder_get_bytes_written", encoder, ctypes.byref(size))
    return stream.raw[: size.value]


given = sys.stdin.buffer.read()
shape = [int(word) for word in sys.argv[1:]]
sys.stdout.buffer.write(encode(given, *shape) if shape else decode(given))
