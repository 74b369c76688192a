"""Draws a board's pixels as an SVG picture, for display in a Jupyter notebook."""
from __future__ import annotations

from .native import PlacedPixelStruct

POINTS_PER_UNIT = 28
MARGIN, GAP = 0.4, 0.1  # in board units, in which neighbouring pixels of a grid are 1 apart
UNLIT = 0x24


def draw_pixel(pixel: PlacedPixelStruct) -> str:
    colour = bytes(max(level, UNLIT) for level in pixel.srgb).hex()
    return (
        f'<rect x="{pixel.left + GAP:.2f}" y="{pixel.top + GAP:.2f}" rx="0.2" fill="#{colour}" '
        f'width="{pixel.width - 2 * GAP:.2f}" height="{pixel.height - 2 * GAP:.2f}">'
        f"<title>{pixel.x},{pixel.y}</title></rect>"
    )


def draw_svg(pixels: list[PlacedPixelStruct]) -> str:
    width = max(pixel.left + pixel.width for pixel in pixels) + 2 * MARGIN
    height = max(pixel.top + pixel.height for pixel in pixels) + 2 * MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.2f} {height:.2f}" '
        f'width="{width * POINTS_PER_UNIT:.0f}" height="{height * POINTS_PER_UNIT:.0f}">'
        f'<rect width="{width:.2f}" height="{height:.2f}" rx="0.4" fill="#0b0c10"/>'
        f'<g transform="translate({MARGIN} {MARGIN})">{"".join(map(draw_pixel, pixels))}</g></svg>'
    )
