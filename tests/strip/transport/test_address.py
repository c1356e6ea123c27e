"""Typed addresses. These are parsed only, and never connected to."""

import random

import pytest

from custom_components.fw1906_strip.strip.errors import StripError
from custom_components.fw1906_strip.strip.transport.address import (
    Address,
    parse_address,
)

ACCEPTED = [
    (" http://192.0.2.7/ ", "192.0.2.7", 80, "192.0.2.7"),
    ("Desk.local", "desk.local", 80, "desk.local"),
    ("desk.local.", "desk.local", 80, "desk.local"),
    ("desk_2:80", "desk_2", 80, "desk_2"),
    ("HTTP://Desk:8080/settings/leds?a=1#b", "desk", 8080, "desk:8080"),
    ("https://desk?a", "desk", 80, "desk"),
    ("küche.example", "xn--kche-0ra.example", 80, "xn--kche-0ra.example"),
    ("[::1]:8080", "::1", 8080, "[::1]:8080"),
    ("http://[2001:DB8:0::7]/", "2001:db8::7", 80, "2001:db8::7"),
    ("2001:db8::7:80", "2001:db8::7:80", 80, "2001:db8::7:80"),
    ("[fe80::7%eth0]:81", "fe80::7%eth0", 81, "[fe80::7%eth0]:81"),
    ("::ffff:192.0.2.7", "192.0.2.7", 80, "192.0.2.7"),
]


@pytest.mark.parametrize(("text", "host", "port", "canonical"), ACCEPTED)
def test_accepted(text, host, port, canonical):
    address = parse_address(text)

    assert address == Address(host, port)
    assert str(address) == canonical


@pytest.mark.parametrize(
    "text",
    [
        "",
        " ",
        "http://",
        "ftp://desk",
        "my desk",
        "desk..local",
        "-desk",
        "desk:",
        "desk:0",
        "desk:65536",
        "desk:http",
        "user@desk",
        "192.0.2",
        "192.0.2.256",
        "0x7f",
        "0.0.0.0",
        "[::1",
        "[192.0.2.7]",
        "[fe80::7%a b]",
        "<b>desk</b>",
        "a" * 64,
        "a." * 127 + "a",
    ],
)
def test_refused(text):
    with pytest.raises(StripError) as caught:
        parse_address(text)

    assert caught.value.key == "invalid_host"
    assert caught.value.placeholders == {"host": text}


def test_damaged_text_is_refused_or_parses_back():
    rng = random.Random(1)
    keys = []
    for _ in range(5000):
        letters = list(rng.choice(ACCEPTED)[0])
        for _ in range(rng.randrange(4)):
            odd = rng.choice([*":/[]%.@ \0\n0a\ud800", chr(rng.randrange(0x3100))])
            letters.insert(rng.randrange(len(letters)), odd)
        try:
            address = parse_address("".join(letters[: rng.randrange(1, 40)]))
        except StripError as error:
            keys.append(error.key)
        else:
            assert parse_address(str(address)) == address

    assert set(keys) == {"invalid_host"}
    assert 1000 < len(keys) < 4000
