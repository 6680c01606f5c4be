"""What the headings of life tables mean, in the languages of the main statistical offices."""

import re
import unicodedata
from collections.abc import Collection
from enum import Enum
from functools import lru_cache


class Measure(Enum):
    """What a column holds. The first six give a life table, the most direct first."""

    DYING = "chances of dying"
    SURVIVING = "chances of surviving"
    MORTALITY_RATE = "mortality rates"
    SURVIVORS = "survivors"
    CENTRAL_RATE = "central death rates"
    FORCE = "forces of mortality"
    DEATHS = "deaths"
    EXPOSURE = "exposures"
    IMPROVEMENT = "improvement rates"
    OTHER = "other figures"


USABLE = tuple(Measure)[:6]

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
# As a whole heading only: many a title speaks of a population.
_POPULATION = (
    r"^((fe)?males? |mid ?year |mean |average )*"
    r"(popn?|population|popolazione|poblacion|bevolk(erung|ing)|befolkning|folketal)"
    r"( (fe)?males?| [mf]| size)?$"
)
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
        r"|prawdopodobienstwo zgonu|probdeath",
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
        Measure.FORCE,
        r"forces? of|for(za|ce) d[ie] mortal|fuerza de mortal|intensit|^mu ?x?\b",
    ),
    (
        Measure.CENTRAL_RATE,
        r"central|death ?rate|hazard|ta(ux|sa|sso|xa) d\w+ mortal|sterbe(rate|ziffer)"
        r"|dodstal",
    ),
    (Measure.MORTALITY_RATE, r"mortality rate|rates? of mortality"),
    (Measure.EXPOSURE, rf"expos|espost|at risk|person years|risktid|^etr$|{_POPULATION}"),
    (
        Measure.DEATHS,
        r"deaths|dying|deces|defunc|gestorben|sterbefalle|overleden|\b(dod[ae]|dths?|morti)\b",
    ),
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
# Men and women in English, German, Dutch, Danish, French, Spanish and Italian.
_LETTER_PAIRS = ("mf", "mw", "mv", "mk", "hf", "hm", "ud")
_AGE_REACHED = re.compile(
    r"age atteint|age (reached|attained) (in|during)|eta raggiunta nell|edad alcanzada"
    r"|\b(age|eta|edad|alter|alder|leeftijd)( \w+){0,2} (31 de[cz]|31 dic|december 31"
    r"|end of (the )?year|year end|jahresende|arets (slut|udgang)|utgangen av aret)"
)
_AGE_COMPLETED = re.compile(r"revolu|completed|last birthday|exact|compiut|cumplid|vollendet")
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
_PLAIN_LETTERS = str.maketrans({"μ": "mu", "ø": "o", "æ": "ae", "ł": "l"})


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


def sexes_of_letters(letters: Collection[str]) -> dict[str, str]:
    """What these small letters mean, if they are a pair for men and women, and perhaps a total."""
    for male, female in map(tuple, _LETTER_PAIRS):
        if set(letters) - {"t"} == {male, female}:
            sexes = {male: "male", female: "female", "t": "total"}
            return {letter: sexes[letter] for letter in letters}
    return {}


@lru_cache(maxsize=64)
def counts_age_reached(texts: tuple[str, ...]) -> bool:
    """Whether an age is that of the calendar year's birthday, even before the day has come."""
    words = " | ".join(map(plain, texts))
    return bool(_AGE_REACHED.search(words)) and not _AGE_COMPLETED.search(words)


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
