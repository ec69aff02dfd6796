"""Formulations to try the questions on and to copy from, written with the public interface alone."""

from polyverify.gallery.classics import *  # noqa: F403
from polyverify.gallery.extended import *  # noqa: F403
from polyverify.gallery.mixed_integer import *  # noqa: F403
from polyverify.gallery.symmetric import *  # noqa: F403
