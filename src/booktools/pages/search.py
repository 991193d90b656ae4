"""Mends the search index: formulas as plain text, and the names that other books use."""

import json
import posixpath
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from booktools import BookError

GLOSSARY = "reference/glossary.md"

# "[Term](page.md#anchor)" on a line of its own, and below it a meaning that may end "*Also:* a, b."
_TERM = re.compile(r"^\[(.+?)\]\((.+?)\).*\n: +((?:.+\n)+)", re.M)
_TOKEN = re.compile(r"\\[a-zA-Z]+ *|\\.|.", re.S)
_ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "hat": "\u0302", "bar": "\u0304", "tilde": "\u0303"}
_STYLES = {"mathbf", "boldsymbol", "mathcal", "mathrm", "text", "operatorname"}
_FUNCTION = re.compile(r"(arc)?(sin|cos|tan|cot|sec)h?|ln|log|exp|min|max")
_SIGNS = {
    **dict.fromkeys(["left", "right", "big", "bigl", "bigr", "!"], ""),
    **dict.fromkeys([",", ";", " ", "quad", "qquad"], " "),
    **{"le": "≤", "ge": "≥", "ne": "≠", "approx": "≈", "pm": "±", "mp": "∓", "to": "→"},
    **{"times": "×", "cdot": "·", "infty": "∞", "int": "∫", "circ": "°", "partial": "∂"},
    **{"lvert": "|", "rvert": "|", "langle": "⟨", "rangle": "⟩", "leftarrow": "←", "%": "%"},
    **{"lambda": "λ", "vartheta": "ϑ", "varepsilon": "ε", "varphi": "φ", "varpi": "ϖ"},
}


def plain(tex: str) -> str:
    """The formula in ordinary characters, or an ellipsis if they might change its meaning."""
    try:
        text = _group(iter(_TOKEN.findall(tex)))
    except (KeyError, StopIteration):
        return "…"
    return unicodedata.normalize("NFC", " ".join(text.split()).replace("^°", "°"))


def _group(tokens: Iterator[str]) -> str:
    text = ""
    for token in tokens:
        if token == "}":
            break
        text += _item(token, tokens)
    return text


def _item(token: str, tokens: Iterator[str]) -> str:
    def argument(bracketed: bool = True) -> str:
        text = _item(next(x for x in tokens if x.strip()), tokens).strip()
        return f"({text})" if bracketed and len(text) > 1 and not text.isdigit() else text

    if token == "{":
        return _group(tokens)
    if token in ("^", "_"):
        return token + argument()
    if token[0] != "\\":
        return token
    name = token[1:].strip() or " "
    if name in _ACCENTS:
        return argument() + _ACCENTS[name]
    if name in _STYLES:
        return argument(bracketed=False)
    if name.endswith("frac"):
        return f"({argument()}/{argument()})"
    if name == "sqrt":
        if (inside := argument()) == "[":
            raise KeyError("a root other than the square root")
        return f"√{inside} "
    if _FUNCTION.fullmatch(name):
        return f" {name} "
    if name in _SIGNS:
        return _SIGNS[name]
    return unicodedata.lookup(f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {name}")


def _with_plain_spellings(text: str) -> str:
    """A name with an accent gets its bare spelling beside it, once, as in "Floría (Floria)"."""
    for word in set(re.findall(r"\b[A-Z][a-z]*[à-ÿ][a-z]*", text)):
        bare = unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode()
        text = re.sub(rf"{word}\b(['’]s)?", rf"\g<0> ({bare})", text, count=1)
    return text


def names_by_place(glossary: str) -> dict[str, list[str]]:
    """Each term and its synonyms, by the address of the section that explains it."""
    places: dict[str, list[str]] = {}
    for term, link, meaning in _TERM.findall(glossary):
        target = posixpath.normpath(posixpath.join(posixpath.dirname(GLOSSARY), link))
        also = " ".join(meaning.split()).partition("*Also:* ")[2].rstrip(".")
        names = [x for x in [term, *also.split(", ")] if x and "$" not in x]
        places.setdefault(re.sub(r"\.(md|py)", "/", target), []).extend(names)
    return places


def keys(names: list[str], terms: set[str], place: int) -> list[str]:
    """Hidden words that rank a section by how many of the reader's words its names have.

    The search takes each word as a prefix, and scores rare matches highest, so "orbit equation"
    would prefer one "orbital" to both of its own words. The suffix makes each word equally rare.
    A word of a term counts for more than one of a synonym, and a single letter, which begins so
    many other words, counts for most. A word that begins another is left to that one.
    """
    words, chief = (
        set(re.findall(r"[\w']+", " ".join(x).lower())) for x in (names, terms.intersection(names))
    )
    # In letters: lunr tells its index's nodes apart by a character and a number, run together.
    suffix, found = "".join("abcdefghij"[int(x)] for x in str(place)), []
    for word in sorted(words):
        if len(word) == 1:
            found += [f"{word}_{suffix}_{k}" for k in "abcde"]
        elif not any(x.startswith(word) for x in words - {word}):
            found += [f"{word}_{suffix}"] * (2 if any(map(word.startswith, chief)) else 1)
    return found


def mend(site: Path, glossary: str) -> None:
    path, places = site / "search/search_index.json", names_by_place(glossary)
    index = json.loads(path.read_text("utf-8"))
    terms = {term for term, _, _ in _TERM.findall(glossary)}
    hidden = {place: keys(names, terms, k) for k, (place, names) in enumerate(places.items())}
    most = max(map(len, hidden.values()), default=0)
    index["config"]["fields"]["keys"] = {"boost": 1e8}  # tags have 1e6, and so settle ties
    for entry in index["docs"]:
        for part in ("title", "text"):
            text = re.sub(r"\\\[.*?\\\]", " … ", entry[part], flags=re.S)
            entry[part] = re.sub(r"\\\((.*?)\\\)", lambda x: plain(x[1]), text, flags=re.S)
        entry["text"] = _with_plain_spellings(entry["text"])
        if names := places.pop(entry["location"], None):
            entry["tags"], words = names, hidden[entry["location"]]
            # All are made as long as the longest, since a match counts for less in a long field.
            entry["keys"] = " ".join(words + ["_"] * (most - len(words)))
            if "#" not in entry["location"]:
                entry["boost"] = 0.42  # undo the theme's 2.5 for a whole page, but let it win ties
    if places:
        raise BookError(f"{GLOSSARY}: link each term to a page or a heading, not to {[*places]}")
    path.write_text(json.dumps(index, separators=(",", ":")), "utf-8")
