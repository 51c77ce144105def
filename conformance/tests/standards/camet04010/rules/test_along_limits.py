"""The rules that walk the line, just inside and just outside each limit. Lengths are centimetres."""

from itertools import pairwise

import pytest

from mapcert.standards.camet04010.codes import BaliseBit, SignalBit, Way
from mapcert.standards.camet04010.make import builder, drafts
from tests.standards.camet04010.judging import check_lines, found


def track(*lengths, top_speed=80):
    line = drafts.Line(id=1, control_level=3, top_speed=top_speed)
    sections = [builder.add_section(line, length) for length in (30_000, *lengths, 30_000, 30_000)]
    for left, right in pairwise(sections):
        builder.join(left, right)
    builder.add_balise(line, sections[0], 100)
    builder.add_signal(line, sections[0], Way.UP)
    builder.end_tracks(line)
    return line


def curve(radius, speed):
    line = track()
    line.sections[1].curves[0].radius, line.sections[1].speed_limits[0].speed = radius, speed
    return line


def gradient(slope, radius=0):
    line = track()
    line.sections[1].gradients[0].slope = slope
    if radius:
        line.sections[1].gradients[0].vertical_radius = radius
    return line


def fastest(speed):
    line = track(top_speed=90)
    for section in line.sections:
        section.speed_limits[0].speed = speed
    return line


def main_balise(before):
    line = track(80_000)
    signal = builder.add_signal(line, line.sections[1], Way.UP)
    signal.offset = 70_000
    builder.add_balise(line, line.sections[1], 70_000 - before, BaliseBit.UP_MAIN, signal.id)
    return line


def platform(stop, length=12_000, starter=None):
    line = track(length)
    builder.add_platform(line.sections[1], "西单")
    line.sections[1].up.stop_points = [stop]
    if starter:
        builder.add_signal(line, line.sections[1], Way.UP, SignalBit.STARTER).offset = starter
    return line


def reference_point(past):
    line = track()
    builder.add_signal(line, line.sections[1], Way.UP).offset = 20_000
    line.sections[1].up.reference_points = [20_000 + past]
    return line


def balise_at_the_buffer_stop(past):
    line = track()
    line.buffer_stops[-1].offset = 29_900
    builder.add_balise(line, line.sections[-1], 29_900 + past)
    return line


def passing_loop(rise):
    """A circuit of 400 m, on which the loop climbs 40‰ for as long as `rise` takes."""
    line = track(20_000)
    loop = builder.add_section(line, 20_000)
    loop.gradients = [drafts.Gradient(0, 25 * rise, 40), drafts.Gradient(25 * rise, 20_000 - 25 * rise, 0)]
    builder.add_switch(line.sections[0], Way.UP, loop, 1)
    builder.add_switch(line.sections[2], Way.DOWN, loop, 2)
    return line


LIMITS = {
    # What is built, the arguments inside the limit and those outside it, and what is found at each.
    "tightest curve": (curve, (2500, 10), (2499, 10), None, "curve-plausible?"),
    "impossible curve": (curve, (1000, 10), (999, 10), "curve-plausible?", "curve-plausible"),
    "widest curve": (curve, (100_000_000, 80), (100_000_001, 80), None, "curve-plausible?"),
    # On a radius of 100 m, 2 m/s² is 51 km/h. On one of 36 m, 1 g is 67.7 km/h.
    "fast curve": (curve, (10_000, 51), (10_000, 53), None, "curve-plausible?"),
    "overturning": (curve, (3600, 67), (3600, 68), "curve-plausible?", "curve-plausible"),
    "steepest rise": (gradient, (60,), (61,), None, "gradient-plausible?"),
    "steepest fall": (gradient, (-60,), (-61,), None, "gradient-plausible?"),
    "vertical curve": (gradient, (5, 30_000), (5, 29_999), None, "gradient-plausible?"),
    "lowest top speed": (lambda speed: track(top_speed=speed), (45,), (44,), None, "speed-plausible?"),
    "highest top speed": (lambda speed: track(top_speed=speed), (200,), (201,), None, "speed-plausible?"),
    "a third of the top speed": (fastest, (31,), (30,), None, "speed-plausible?"),
    "shortest section": (track, (1000,), (999,), None, "length-plausible?"),
    "longest section": (track, (2_000_000,), (2_000_001,), None, "length-plausible?"),
    "shortest platform": (platform, (1900, 2000), (1900, 1999), None, "length-plausible?"),
    "balise at its signal": (main_balise, (0,), (-1,), None, "balise-before-signal"),
    "balise far from its signal": (main_balise, (50_000,), (50_001,), None, "balise-before-signal?"),
    "train beside the platform": (platform, (2000,), (1999,), None, "platform-stop?"),
    "stop at the starter": (platform, (11_000, 12_000, 11_000), (11_001, 12_000, 11_000), None, "stop-before-signal"),
    "reference point at its signal": (reference_point, (0,), (1,), None, "stop-before-signal"),
    "buffer stop": (balise_at_the_buffer_stop, (0,), (1,), None, "before-buffer-stop"),
    # 50 cm and 1‰ of 400 m.
    "heights": (passing_loop, (90,), (91,), None, "heights-close?"),
    "heights far apart": (passing_loop, (450,), (451,), "heights-close?", "heights-close"),
}


@pytest.mark.parametrize(("build", "inside", "outside", "milder", "graver"), LIMITS.values(), ids=LIMITS)
def test_a_limit_is_where_it_is_stated(build, inside, outside, milder, graver, tmp_path):
    assert found(check_lines(tmp_path, build(*inside))) == ([milder] if milder else [])
    assert found(check_lines(tmp_path, build(*outside))) == [graver]
