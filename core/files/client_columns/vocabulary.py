"""What British, Italian and Danish offices call things. Each list is separated by commas.

Case, accents, punctuation and units make no difference. An input's own name and its label in any
language need no entry, nor does the partner's twin of an input.
"""

from collections.abc import Mapping

from core.text.letters import words_in

ENGLISH = {
    "name": "client name, full name, member name, customer name, policyholder",
    "reference": "client ID, client no, client ref, client reference, client code, "
    "customer number, customer no, customer ID, member number, member no, member ID, member ref, "
    "membership number",
    "age": "current age, client age, age now",
    "date_of_birth": "DOB, born, birth date, birthday, client DOB, client date of birth",
    "sex": "gender",
    "retirement_age": "retire age, ret age, age at retirement, retire at, SRA, NRA, "
    "selected retirement age, target retirement age, planned retirement age, normal retirement age",
    "savings": "fund value, current fund value, total fund value, current value, plan value, "
    "policy value, pot value, pot size, pension pot, pension value, pension savings, total savings",
    "savings_date": "valuation date, value date, date of valuation, valued on, balance date",
    "fee": "fees, charge, charges, AMC, management charge, OCF, TER, ongoing charge, "
    "ongoing charges, total charge, total charges",
    "salary": "gross pay, basic salary, current salary, pensionable salary, pensionable pay, "
    "earnings, gross earnings",
    "contribution_rate": "contribution, contributions, total contribution, total contribution rate",
    "voluntary_rate": "AVC, AVC rate",
    "state_pension": "state pension forecast, state pension amount",
    "state_pension_age": "SPA",
    "currency": "CCY, currency code",
}
ITALIAN = {
    "name": "nominativo, nome e cognome, cognome e nome, nome cognome, cognome nome, nome cliente",
    "reference": "codice cliente, cod cliente, numero cliente, n cliente, ID cliente, NDG, "
    "codice aderente, codice iscritto, matricola",
    "age": "età, età attuale",
    "date_of_birth": "data di nascita, data nascita, nato il, nata il, nato/a il",
    "sex": "sesso, genere",
    "retirement_age": "età di pensionamento, età pensionamento, età pensionabile, età pensione",
    "savings": "posizione maturata, posizione individuale, posizione individuale maturata, "
    "valore posizione, valore della posizione, controvalore, capitale maturato, montante maturato, "
    "montante",
    "savings_floor": "montante minimo",
    "goal_income": "traguardo",
    "savings_date": "data valorizzazione, data di valorizzazione, data posizione, data saldo, "
    "data del montante",
    "fee": "ISC, costi, costo, commissione, commissioni, commissione di gestione, "
    "commissioni di gestione",
    "salary": "RAL, retribuzione, retribuzione lorda, stipendio, stipendio lordo, reddito lordo",
    "contribution_rate": "aliquota contributiva, contribuzione, contributo totale",
    "state_pension": "pensione INPS, pensione pubblica, pensione INPS stimata",
    "years_worked": "anzianità contributiva, anni di contribuzione, anni di contributi",
    "notional_capital": "montante contributivo, montante INPS",
    "currency": "divisa",
    "language": "lingua",
}
DANISH = {
    "name": "navn, fulde navn, kundenavn, medlemsnavn",
    "reference": "kundenummer, kundenr, kunde ID, medlemsnummer, medlemsnr",
    "age": "alder",
    "date_of_birth": "fødselsdato, fødselsdag, født",
    "sex": "køn",
    "expected_age": "forventer at blive",
    "retirement_age": "pensionsalder, ønsket pensionsalder, forventet pensionsalder",
    "savings": "opsparing, pensionsopsparing, samlet opsparing, opsparing i alt, depot, depotværdi",
    "savings_date": "opgørelsesdato, saldodato, opgjort",
    "fee": "ÅOP, omkostninger, omkostningsprocent",
    "salary": "løn, årsløn, månedsløn, bruttoløn, pensionsgivende løn",
    "contribution_rate": "bidrag, pensionsbidrag, bidragsprocent, samlet bidrag, indbetaling %",
    "state_pension": "folkepension",
    "state_pension_age": "folkepensionsalder",
    "language": "sprog",
}
VAGUE = {
    "name": "client, member, cliente, aderente, iscritto, kunde, medlem",
    "reference": "ID, ref, codice",
    "date_of_birth": "CPR, CPR nr, CPR nummer",
    "savings": "value, balance, valuation, pot, saldo, valore, værdi",
    "savings_date": "as at, as of",
    "currency": "valuta",
    "notes": "note, noter",
}
"""Used only if no other column holds the input."""
MIDDLE_NAMES = "middle name, middle names, secondo nome, mellemnavn"
SURNAMES = "surname, last name, family name, client surname, cognome, efternavn"
PARTS = {
    "name": "first name, first names, forename, forenames, given name, client first name, "
    f"client forename, nome, fornavn, fornavne, {MIDDLE_NAMES}, {SURNAMES}",
    "savings": "ratepension, livrente, livsvarig pension, aldersopsparing, kapitalpension, "
    "SIPP value, workplace pension value, personal pension value",
    "contribution_rate": "employee %, employer %, EE %, ER %, employee contribution, "
    "employer contribution, member contribution, employee contribution rate, "
    "employer contribution rate, contributo aderente, contributo lavoratore, contributo datore, "
    "contributo datore di lavoro, contributo azienda, eget bidrag, egetbidrag, "
    "medarbejderbidrag, arbejdsgiverbidrag, firmabidrag",
}
"""Columns that together make one input: names are joined, and numbers added."""
ORDINARY = (
    "retirement date, adviser notes, advisor notes, county, ages, data di uscita, provider, "
    "salary date, pensionsdato, dept, nota, born in, nato a, nata a, account"
)
"""Other things that an export holds, which only look like a misspelt input."""

PARTNER = (
    "partner, partners, spouse, spouses, wife, wifes, husband, husbands, coniuge, moglie, marito, "
    "convivente, ægtefælle, ægtefælles, ægtefællens, partnerens, samlever, samlevers, samleverens"
)
LINKING = "s, of, the, del, della, di, for, til"
"""What ties the partner to the rest of a heading."""
DETAILS = "details, data, dati, oplysninger"
YEARLY = (
    "a year, per year, per annum, p a, pa, in years, years, year, annual, yearly, annua, annuo, "
    "annue, annui, annuale, anni, pr år, om året, årlig, årlige, år"
)
MONTHLY = "a month, per month, monthly, pcm, pm, p m, pr måned, om måneden, pr md, md, månedlig"
WEEKLY = "a week, per week, weekly, pw, p w, settimanale, pr uge, om ugen, ugentlig"

SEX_WORDS = {
    "male": "male, man, maschio, maschile, uomo, mand",
    "female": "female, woman, femmina, femminile, donna, kvinde",
}
NOT_GIVEN = "n a, na, n d, nd, none, null, unknown, not known, not given, TBC, non noto, ukendt"
TOTALS = "total, totals, subtotal, totale, totali, subtotale, ialt, totaal, gesamt, summe"
SUMS = "sum, somma, average, media, gennemsnit"
"""Alone they mark a row of totals too; beside another word they may be someone's name."""
AROUND_TOTALS = "grand, sub, report, page, all, clients, complessivo, generale, parziale, samlet"


def spellings(listed: str) -> set[str]:
    """Each entry as `key_of` gives it, also as typed on a keyboard without ø and å."""
    typed = listed.replace("ø", "oe").replace("å", "aa").replace("Å", "AA")
    return {key_of(entry) for entry in f"{listed},{typed}".split(",")}


def by_spelling(lists: Mapping[str, str]) -> dict[str, str]:
    return {key: meaning for meaning, listed in lists.items() for key in spellings(listed)}


def key_of(text: str) -> str:
    return "".join(words_in(text)) + "%" * ("%" in text)
