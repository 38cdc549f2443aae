"""Which shapes are painted at all."""

# ruff: noqa: E501 - a drawing reads best on one line

import pytest

from tests.authoring.svg.drawings import LINE, lines_px, svg

P = 'd="M0 90H90"'

HIDDEN = [
    f'<path {P} stroke="none"/>',
    f'<path {P} stroke="transparent"/>',
    f'<path {P} stroke="rgba(0,0,0,0)"/>',
    f'<path {P} stroke-width="0"/>',
    f'<path {P} stroke-opacity="0%"/>',
    f'<path {P} stroke="url(#gone) none"/>',
    f'<g color="#0000"><path {P} stroke="currentColor"/></g>',
    f'<g opacity="0"><path {P} opacity="1"/></g>',
    f'<g style="DISPLAY: None"><path {P} display="inline"/></g>',
    f'<g visibility="hidden"><path {P}/></g>',
    f'<g transform="scale(0)"><path {P}/></g>',
    '<rect width="50" height="50" fill="inherit" stroke="none"/>',
    '<rect width="0" height="50"/><circle r="-5"/><path d="M5 5"/><path d="M5 5h0"/>',
    *(
        f"<{tag}><path {P}/></{tag}>"
        for tag in ("defs", "symbol", "marker", "mask", "pattern", "clipPath", "odd")
    ),
    f'<x:path xmlns:x="urn:other" {P}/>',
    f'<clipPath id="empty"/><path {P} clip-path="url(#empty)"/>',
    f'<path class="a" {P}/><style>.a {{ stroke: none }}</style>',
    f'<style>g.k path {{ display: none }}</style><g class="k"><a><path {P}/></a></g>',
    f'<style>.a {{ display: none !important }}</style><path class="a" style="display:inline" {P}/>',
    f'<style>.a {{ stroke: red }} .b {{ stroke: none }}</style><path class="b a" {P}/>',
    f'<style>#i {{ stroke: none }} .a {{ stroke: red }}</style><path id="i" class="a" {P}/>',
    f'<style>.z, .a {{ stroke: none }} .a {{ stroke-width: 2 }}</style><path class="a" stroke="red" {P}/>',
    f'<style><![CDATA[ @media screen {{ g > [id=i] {{ opacity: 0 }} }} ]]></style><g><path id="i" {P}/></g>',
    f'<style>:root {{ --pen: none }}</style><path style="stroke: var(--pen, red)" {P}/>',
    f'<path style="/* note */ stroke: none; stroke: nonsense" {P}/>',
]

SHOWN = [
    f'<g visibility="hidden"><path {P} visibility="visible"/></g>',
    f'<style>.a {{ stroke: none }}</style><path class="a" style="stroke:red" {P}/>',
    f"<style>@media print {{ path {{ display: none }} }} path:hover, path::after {{ opacity: 0 }}</style><path {P}/>",
    f'<style>@import "other.css"; ]] {{ fill: }} </style><path {P}/>',
    f'<defs stroke="none"><path id="a" {P}/></defs><use href="#a"/>',
    f'<g display="none"><path id="a" {P}/></g><use href="#a"/>',
    f'<linearGradient id="a"><stop/></linearGradient><linearGradient id="b" href="#a"/><path stroke="url(#b)" {P}/>',
    f'<path stroke="oklch(50% 0.1 20)" {P}/>',
    f'<clipPath id="c"><text>A</text></clipPath><path {P} clip-path="url(#c)"/>',
    '<path d="M5 5h0" stroke-linecap="round"/>',
]


@pytest.mark.parametrize("body", HIDDEN)
def test_what_is_not_painted_is_not_traced(tmp_path, body):
    assert len(lines_px(tmp_path, svg(LINE + body))) == 1


@pytest.mark.parametrize("body", SHOWN)
def test_what_is_painted_is_traced(tmp_path, body):
    assert len(lines_px(tmp_path, svg(LINE + body))) == 2
