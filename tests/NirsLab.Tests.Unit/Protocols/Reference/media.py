"""Writes media.json: a tiny image or tone in each accepted format, as Pillow and libsndfile encode it."""
import base64
import io
import json
import pathlib

import numpy as np
import soundfile
from PIL import Image


def image(format):
    file = io.BytesIO()
    Image.linear_gradient("L").resize((8, 8)).save(file, format)
    return file.getvalue()


def tone(format, subtype):
    file = io.BytesIO()
    soundfile.write(file, 0.5 * np.sin(2 * np.pi * 440 * np.arange(200) / 8000), 8000, subtype, format=format)
    return file.getvalue()


files = {
    "png": image("PNG"),
    "jpg": image("JPEG"),
    "gif": image("GIF"),
    "webp": image("WEBP"),
    "wav": tone("WAV", "PCM_16"),
    "mp3": tone("MP3", "MPEG_LAYER_III"),
    "ogg": tone("OGG", "VORBIS"),
    "opus": tone("OGG", "OPUS"),
    "flac": tone("FLAC", "PCM_16"),
}
encoded = {name: base64.b64encode(content).decode() for name, content in files.items()}
pathlib.Path(__file__).with_name("media.json").write_text(json.dumps(encoded, indent=2) + "\n")
