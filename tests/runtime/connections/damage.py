"""Ways to spoil a reply."""

from copy import deepcopy
import json
import logging

ODD_VALUES = [
    *(None, True, -1, 0, 0.5, 16384, 10**9, 10**400, float("nan"), float("inf")),
    *("", "7", "\ud800\0<b>", "x" * 999, [], [1], [{}], [{}] * 99, {}, {"a": 1}),
]


def places(node):
    """Yield every container in a document, with each of its keys."""
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from places(node[key])


def damage(rng, document):
    body = json.dumps(document).encode()
    at = rng.randrange(len(body))
    match rng.randrange(8):
        case 0:
            return rng.randbytes(at)
        case 1:
            return body[:at]
        case 2:
            return body[:at] + rng.randbytes(1) + body[at + 1 :]
    document = deepcopy(document)
    node, key = rng.choice(list(places(document)))
    if rng.random() < 0.2:
        del node[key]
    else:
        node[key] = rng.choice(ODD_VALUES)
    return json.dumps(document).encode()


def assert_no_errors(caplog):
    assert [r for r in caplog.records if r.levelno >= logging.ERROR] == []
