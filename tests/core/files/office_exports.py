"""Three invented exports, as a British, an Italian and a Danish office might write them."""

import datetime

from tests.core.files.workbooks.samples import PERCENT, SIX_DIGITS, Sample, xlsx

BRITISH = """\
Harbour Wealth Ltd - Pension holdings by client,,,,,,,,,,,,,,,,
Run on 14/04/2026 by Admin,,,,,,,,,,,,,,,,
,,,,,,,,,,,,,,,,
Client Ref,Title,Forename,Surname,Gender,D.O.B.,County,Provider,Product,Policy No,\
Fund Value,Valuation Date,AMC,Annual Salary,Employee %,Employer %,State Pension (weekly)
HW0412,Mr,John,Smith,M,24/03/1965,Kent,Aviva,SIPP,P-100,\
"£150,000.00",31/03/2026,0.75,"£54,000",5,3,230.25
HW0412,Mr,John,Smith,M,24/03/1965,Kent,Nest,Workplace,P-101,\
"£50,000.00",28/02/2026,0.35,"£54,000",0,0,230.25
,,,John Smith Total,,,,,,,"£200,000.00",,,,,,
HW0519,Ms,Siobhán,O'Neill,F,02/11/1971,Down,Aegon,Drawdown,P-220,\
"£95,000.50",31/03/2026,0.10,"£38,500",4,6,200
,,,,,,,,,,,,,,,,
Grand Total,,,,,,,,,,"£295,000.50",,,,,,
Values are not guaranteed.,,,,,,,,,,,,,,,,
""".encode("cp1252")

ITALIAN = """\
Fondo Pensione Aurora;;;;;;;;;;;;
Elenco aderenti - importi in euro;;;;;;;;;;;;
Cod. cliente;Cognome;Nome;Sesso;Data di nascita;Codice fiscale;Comparto;\
Posizione maturata al 31/12/2025;RAL (€);Contributo aderente (%);Contributo azienda (%);ISC;\
Età pensionamento
00071;ROSSI;Maria;D;24/03/1972;RSSMRA72;Bilanciato;85.300,50;42.000;1,2;1,8;0,95%;67
00071;ROSSI;Maria;D;24/03/1972;RSSMRA72;Garantito;14.699,50;42.000;1,2;1,8;0,95%;67
00102;De Luca;Niccolò;U;05/07/1980;DLCNCC80;Azionario;31.000;36.500;2;2;1,10%;68
Totale complessivo;;;;;;;131.000,00;;;;;
Pagina 1 di 1;;;;;;;;;;;;
""".encode("cp1252")

_KRONER = '#,##0.00\\ "kr."'
DANISH = xlsx(
    Sample(
        [
            ["Kundeoversigt, Fjord Pension"],
            ["Udskrevet", datetime.date(2026, 4, 14)],
            [],
            [
                *("Kundenr.", "CPR-nr.", "Fornavn", "Efternavn", "Køn", "Rådgiver", "Ratepension"),
                *("Livrente", "Aldersopsparing", "Månedsløn", "Bidrag i pct.", "ÅOP"),
                "Ønsket pensionsalder",
            ],
            [
                *((42, SIX_DIGITS), 207600000, "Åse", "Nielsen", "K", "LB", (900_000, _KRONER)),
                *((250_000.5, _KRONER), (60_000, _KRONER), 45_000, 12, (0.008, PERCENT), 68),
            ],
            [
                *((977, SIX_DIGITS), "240368-0001", "Søren", "Bækgaard", "Mand", "LB"),
                *((1_850_000, _KRONER), None, None, "61.250,-", 17, (0.0065, PERCENT), 69),
            ],
            ["I alt", *[None] * 5, 2_750_000, 250_000.5, 60_000],
        ]
    )
)

_BRITISH_INPUTS = "reference name sex date_of_birth savings savings_date fee salary"
_ITALIAN_INPUTS = f"{_BRITISH_INPUTS} contribution_rate retirement_age currency"
_DANISH_INPUTS = _ITALIAN_INPUTS.replace("savings_date", "")
_BRITISH_INPUTS += " contribution_rate state_pension currency"
EXPORTS = {
    "british.csv": (
        BRITISH,
        _BRITISH_INPUTS,
        "HW0412|John Smith|male|1965-03-24|200000.0|2026-02-28|0.0065|54000.0|0.08|11973.0|GBP",
        "HW0519|Siobhán O'Neill|female|1971-11-02|95000.5|2026-03-31|0.001|38500.0|0.1|10400.0|GBP",
    ),
    "italian.csv": (
        ITALIAN,
        _ITALIAN_INPUTS,
        "00071|Maria ROSSI|female|1972-03-24|100000.0|2025-12-31|0.0095|42000.0|0.03|67|EUR",
        "00102|Niccolò De Luca|male|1980-07-05|31000.0|2025-12-31|0.011|36500.0|0.04|68|EUR",
    ),
    "danish.xlsx": (
        DANISH,
        _DANISH_INPUTS,
        "000042|Åse Nielsen|female|1960-07-02|1210000.5|0.008|540000.0|0.12|68|DKK",
        "000977|Søren Bækgaard|male|1968-03-24|1850000.0|0.0065|735000.0|0.17|69|DKK",
    ),
}
"""Each file with the inputs that it gives, and their values for each of its clients."""


def written(folder, name):
    (folder / name).write_bytes(EXPORTS[name][0])
    return folder / name


def assert_are_the_clients_of(name, clients):
    _, inputs, *expected = EXPORTS[name]
    found = ["|".join(str(getattr(client, each)) for each in inputs.split()) for client in clients]
    assert sorted(found) == expected
