"""What the headings of life tables mean, in the languages of the main statistical offices."""

import re
import unicodedata
from enum import Enum
from functools import lru_cache


class Measure(Enum):
    """What a column holds. The first five give a life table, the most direct first."""

    DYING = "chances of dying"
    SURVIVING = "chances of surviving"
    MORTALITY_RATE = "mortality rates"
    SURVIVORS = "survivors"
    CENTRAL_RATE = "central death rates"
    DEATHS = "deaths"
    EXPOSURE = "exposures"
    IMPROVEMENT = "improvement rates"
    OTHER = "other figures"


USABLE = tuple(Measure)[:5]

# qx, q(x), q_x, nqx, 1q0, Q(x,x+1) and qx2019, but not a letter in running text.
_SYMBOL = re.compile(
    r"(?<![^\W\d_])[nN]?([A-Za-z])(?:_?[xX]|(?<=[qpl])[_ ]?[xy]|_?[(\[{][xXy][^)\]}]*.)(?![a-z])"
)
_SYMBOLS = {
    "q": Measure.DYING,
    "p": Measure.SURVIVING,
    "l": Measure.SURVIVORS,
    "s": Measure.SURVIVORS,
    "m": Measure.CENTRAL_RATE,
    "d": Measure.DEATHS,
} | dict.fromkeys("eatnc", Measure.OTHER)
_CHANCE = r"(probab|\bprob\b|chance|risk|risq|riesgo|risch|proportion|quotient|quozient)"
_DEATH = r"(dying|\bdie\b|death|mort|deces|muert|fallec|defunc|obito)"
# The first match counts, so the more particular wordings come first.
_WORDINGS = (
    (Measure.IMPROVEMENT, r"improvement|projection scale|reduction factor|trend ?(fa[ck]t|funk)"),
    (
        Measure.OTHER,
        r"margin of error|standard error|confidence|\b(lower|upper)\b|varian[cz]|prospettiv"
        r"|expecta|lifexp|esperan|speranza|erwartung|verwachting|levetid|livslangd|levealder"
        r"|lived|vissuti|vividos|durchlebt|estacionaria|stationary",
    ),
    (
        Measure.DYING,
        rf"{_CHANCE}.*{_DEATH}|{_DEATH} {_CHANCE}|^quotients?\b|sterbe ?wahrsch"
        r"|sterfte ?(kans|quot)|dod\w*(risk|sann|sands|hyppig)|kuolemanvaara"
        r"|prawdopodobienstwo zgonu",
    ),
    (
        Measure.SURVIVING,
        rf"{_CHANCE}.*(surviv|survie|sopravviv|superviv|sobreviv)|surviv\w+ {_CHANCE}|probsurv"
        r"|uberlebens ?wahrsch|overlevingskans",
    ),
    (
        Measure.SURVIVORS,
        r"surviv|survie|sopravviv|superviv|sobreviv|lebende|levende|kvarlevande|alive|living"
        r"|number of lives",
    ),
    (
        Measure.CENTRAL_RATE,
        r"central|death ?rate|force of|hazard|ta(ux|sa|sso|xa) d\w+ mortal|sterbe(rate|ziffer)"
        r"|dodstal",
    ),
    (Measure.MORTALITY_RATE, r"mortality rate|rates? of mortality"),
    (Measure.EXPOSURE, r"expos|at risk|^population$|person years|risktid"),
    (Measure.DEATHS, r"deaths|dying|deces|defunc|gestorben|sterbefalle|overleden|\bdod[ae]\b"),
)
_SEX_WORDS = {
    "female": r"females?|wom[ae]n|femmes?|feminin\w*|femmin\w+|donne|mujer(es)?|mulheres|frauen"
    r"|weiblich\w*|vrouw(en)?|kvin[dn]er?|kvinnor|naiset|kobiety|fle",
    "male": r"males?|men|hommes?|masculin\w*|maschi\w*|uomini|hombres?|varones|homens|manner"
    r"|mannlich\w*|mann?en|man|maend|menn|miehet|mezczyzni|mle",
    "total": r"both sexes|unisex|ambos (os )?sexos|deux sexes|beide geschlechter|btsx",
}
_SEX_CODES = {
    "female": {"f", "w", "v", "k"},
    "male": {"m", "h"},
    "total": {"t", "total", "totale", "totaal", "totalt", "i alt", "insgesamt", "ensemble"}
    | {"all", "both", "persons", "gesamt"},
}
_AGE_HEADING = re.compile(
    r"\b(ages?|alter\w*|eta|edad(es)?|idades?|leeftijd\w*|alder|ika|wiek|agegroup)\b|^x$"
)
_SEX_HEADING = re.compile(r"\b(sexe?|sexo|sesso|gender|geschlecht|geslacht|kon|kjonn)\b")
_UNIT = re.compile(
    r"(?:\b(?:per|pour|por|pro|je|pr|par|x|of|sur)|\*|×) ?(1(?: ?0){2,6})\b|\b(1(?: ?0){2,6}) ?q"
)
_UNIT_WORDS = (
    (1000, r"‰|\b(per|pour|por|pro) ?(mille|mil|thousand|tausend|tusind?|tusen|duizend)\b"),
    (100, r"%|\b(per|pour|por|pro) ?(cent|cento|ciento|zent)\b"),
)
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l"})


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case, without accents and punctuation, and with words broken at a line's end joined."""
    text = re.sub(r"(?<=[a-z])-\s+(?=[a-z])", "", text).casefold().translate(_PLAIN_LETTERS)
    letters = (
        each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each)
    )
    return " ".join(re.sub(r"[^a-z0-9%‰+<>≥*×]+", " ", "".join(letters)).split())


@lru_cache(maxsize=4096)
def measure_in(text: str) -> Measure | None:
    words = plain(text)
    worded = next((measure for measure, wording in _WORDINGS if re.search(wording, words)), None)
    if worded in (Measure.IMPROVEMENT, Measure.OTHER, Measure.EXPOSURE):
        return worded
    for symbol in _SYMBOL.finditer(unicodedata.normalize("NFKC", text)):
        if symbol[1].lower() in _SYMBOLS:
            return _SYMBOLS[symbol[1].lower()]
    letter = re.search(r"^(?:[\d *×]+)?([qpl])(?![a-z])|\b(q)\b|^([qpl])x?[mf]$", words)
    return worded or (_SYMBOLS[letter[letter.lastindex or 0]] if letter else None)


@lru_cache(maxsize=4096)
def sex_in(text: str, *, codes: bool = False) -> str | None:
    """`codes` admits "F", "qx_m" and "Total", which mean a sex only in a heading or a label."""
    words = plain(re.sub(r"(?<=[a-z])(?=[A-Z])|\d+", " ", text)).replace("isle of man", "")
    named = [sex for sex, word in _SEX_WORDS.items() if re.search(rf"\b({word})\b", words)]
    if len(named) == 1:
        return named[0]
    if not codes:
        return None
    code = re.sub(r"^[qpl] ?x? ?(?=\w)|^mx | [qplm]x$| q$", "", words)
    both = "total" if named else None
    return next((sex for sex, known in _SEX_CODES.items() if known & {code, words}), both)


def unit_in(text: str) -> int | None:
    """1000 for "per thousand"."""
    words = plain(text)
    if number := _UNIT.search(words):
        return int((number[1] or number[2]).replace(" ", ""))
    return next((unit for unit, wording in _UNIT_WORDS if re.search(wording, words)), None)


def names_age(text: str) -> bool:
    return bool(_AGE_HEADING.search(plain(text))) and measure_in(text) is None


def names_sex(text: str) -> bool:
    return bool(_SEX_HEADING.search(plain(text)))
