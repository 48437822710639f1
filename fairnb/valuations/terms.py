"""What some headings and labels mean, in a file or a frame."""

import re
from collections.abc import Collection


def _words(choices: str) -> re.Pattern[str]:
    """Match a whole label in any case, allowing a unit in brackets and closing punctuation."""
    return re.compile(rf"(?:{choices})(?: ?\(.*\))?[ .:?*]*", re.IGNORECASE)


_NAME = "names?|nom|prénom|nombre|nome|naam|navn|namn|имя|姓名|名前|氏名|이름"
_WHO = f"{_NAME}|agents?|person|people|who|student|participant|player|heir|respondent|bidder"
_WHAT = "items?|goods?|objects?|things?|what|gegenstand|objekt|objet|objeto|oggetto|предмет|物品"

# Saved files rely on the lists from here to QUESTION. Put new words in those after it.
AGENT = _words(rf"(?:your |full |first )?(?:{_WHO})(?:[ _]name)?(?: ?[/\\] ?(?:{_WHAT}))?")
ITEM = _words(rf"(?:{_WHAT})(?:[ _](?:name|id))?(?: ?[/\\] ?(?:{_WHO}))?")
VALUE = _words("values?|valuation|worth|points|utility|bid|amount|wert|valeur|valore?|waarde")
NAME_QUESTION = re.compile(rf"(?:{_NAME})\d*\b", re.IGNORECASE)
TOTAL = _words(
    "(?:(?:grand|row|column|sub)[ -]?)?(?:totals?|sum)(?:[ _](?:values?|points|général|of .*))?"
    "|summe|gesamt(?:summe|wert|ergebnis)?|insgesamt|somme|suma|somma|soma|summa|totale|totaal"
    "|razem|toplam|итого|всего|сумма|合計|合计|总计|합계|कुल|Σ|∑"
)
SUMMARY = _words(
    "average|avg|mean|median|minimum|maximum|count|remaining|(?:points )?left|total .*|.* total"
    "|mittelwert|durchschnitt|moyenne|promedio|price|cost|market value|quantity|qty"
)
IDENTIFIER = _words(
    rf"#|id|index|nr|(?:{_WHO}|user|response|submission)[ _]?(?:id|number|no)|roll (?:number|no)"
    "|matrikelnummer|unnamed: 0"
)
# What a form adds to the answers. Such a column is never an item.
RECORD = _words(
    "time ?stamp|zeitstempel|horodateur|marca temporal|submitted at|username|e-?mail(?: address)?"
    "|(?:start|end|completion|last modified|submission) ?(?:time|date)|quiz feedback"
)
MARKING = _words("(?:points|feedback) - (.*)")
# Usually a fact about the person, but an item could have the name.
DETAIL = _words(
    "date|time|age|year|class|group|section|team|score|rank|weight|budget|number|no|row|zip"
    r"|postcode|comments?|remarks?|notes?|feedback|duration|progress|(?:.* )?[su]?id"
    "|(?:.* )?(?:student|phone|mobile|matriculation) number|.*your age|how old are you"
)
QUESTION = re.compile(r"([^\[]*)\[(.+)\]")

# What people go by when they go by number: "Team no", "Reviewer".
_MEMBER = (
    f"{_WHO}|team|group|reviewer|rater|referee|member|user|voter|pupil|child|tenant|employee"
    "|subject|candidate|household|family"
)
MEMBER = _words(rf"{_MEMBER}|(?:(?:{_MEMBER})|.*[ _])?(?:no|nr|number|#|id|code)")
# What a thing would fetch, how many there are, or what someone is owed: nobody's valuation.
_KIND_OF = (
    "appraised|estimated|est\\.?|assessed|insured|insurance|probate|book|cash|fair|market"
    "|fair market|retail|resale|sale|list|asking|purchase|original|current|replacement|unit"
)
PRICE = _words(f"(?:{_KIND_OF})[ _](?:value|price|cost|worth|appraisal)|appraisal")
_FACT = _words(
    "entitlements?|appraised|estimate|copies|units|pieces|number of .*|in stock|available|capacity"
    "|quota|share|schätzwert|marktwert|preis|anzahl|anteil|prix|quantité|precio|cantidad"
)
_SOME_VALUE = _words(
    "(?:.*[ _])?(?:value|valuation|appraisal|entitlements?)|worth|amount|wert|valeur|valor"
)
# "First choice", "Rank 2", "Pref3": a place in someone's list, which she fills with an item.
_LIST = "choice|pick|pref(?:erence)?|rank|priority|wish|wahl|choix|opción"
_PLACE = r"\d+(?:st|nd|rd|th|\.)?|first|second|third|fourth|fifth|top|last"
PLACE_IN_LIST = _words(
    rf"(?:.*[ \[])?(?:(?:{_PLACE})[ _]?(?:{_LIST})|(?:{_LIST})[ _#]*\d+)(?:\]| (?:of )?\w+)?"
)
ORDINAL = re.compile(r"\d+(?:st|nd|rd|th)(?: choice)?", re.IGNORECASE)
_RANK = re.compile(
    r"(?<![^\W_])(?:rank(?:s|ed|ings?)?|rang|rangfolge|classement|order of preference"
    r"|1(?:st)?\W{1,3}(?:is |for |being )?(?:the |your )?(?:best|first|highest|most|favou?rite))"
    r"(?![^\W_])",
    re.IGNORECASE,
)


def means(label: str, *patterns: re.Pattern[str]) -> bool:
    """Whether a label is one of the words above, and not a protected name."""
    return not label.startswith("'") and any(pattern.fullmatch(label) for pattern in patterns)


def says_rank(text: str) -> bool:
    """Whether a heading or a title speaks of ranks, as "Rank the rooms" and "1 = best" do."""
    return not text.startswith("'") and bool(_RANK.search(text))


def heading_of_ranks(headings: Collection[str]) -> str | None:
    """Return a heading that speaks of ranks, if most do. One among many may be an item."""
    ranked = [heading for heading in headings if says_rank(heading)]
    return ranked[0] if 2 * len(ranked) > len(headings) else None


def facts_among(labels: Collection[str], usual: int = 0) -> set[str]:
    """Return the labels that sound more like a fact than the others do.

    "Copies" sounds more so than "Bo's value", and that more so than "Bo". The measure is the
    plainest label or, with `usual`, the one so many places after it.
    """
    sound = {
        label: 2 if means(label, PRICE, _FACT) else means(label, _SOME_VALUE)
        for label in labels
        if label and not means(label, TOTAL, SUMMARY)
    }
    measure = max(sorted(sound.values())[: usual + 1], default=0)
    return {label for label in sound if sound[label] > measure}
