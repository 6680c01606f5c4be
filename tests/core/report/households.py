"""Twelve invented households: in each country young, near retirement, retired, a couple."""

from tests.support import typed_client, typed_example


def atp(amount, age):
    return [{"name": "ATP", "kind": "income", "amount": amount, "from_age": age}]


HOUSEHOLDS = {
    "uk young": typed_client("uk", age=29, sex="female", savings=9000, salary=34_000),
    "uk near": typed_client(
        "uk", age=64, sex="male", savings=260_000, salary=50_000, lump_sum_share=0.25
    ),
    "uk retired": typed_client(
        "uk", age=74, sex="female", savings=120_000, target="minimum", income_floor=16_000
    ),
    "uk couple": typed_example("uk", "A couple"),
    "denmark young": typed_client(
        "denmark", age=31, sex="male", savings=180_000, flows=atp(20_000, 70)
    ),
    "denmark near": typed_client(
        "denmark",
        age=65,
        sex="female",
        savings=2_600_000,
        free_savings=300_000,
        flows=atp(22_000, 67),
    ),
    "denmark retired": typed_client(
        "denmark",
        age=76,
        sex="male",
        savings=1_100_000,
        target="amount",
        target_amount=260_000,
        flows=atp(17_000, 65),
    ),
    "denmark couple": typed_example("denmark", "A couple"),
    "italy young": typed_client(
        "italy",
        age=30,
        sex="male",
        savings=6000,
        salary=29_000,
        years_worked=5,
        notional_capital=42_000,
        membership_years=4,
    ),
    "italy near": typed_client(
        "italy",
        age=65,
        sex="female",
        savings=130_000,
        salary=41_000,
        years_worked=37,
        state_pension=27_000,
        membership_years=19,
        lump_sum_share=0.5,
    ),
    "italy retired": typed_client(
        "italy",
        age=72,
        sex="male",
        savings=90_000,
        state_pension=21_000,
        target="amount",
        target_amount=25_000,
        membership_years=15,
    ),
    "italy couple": typed_example("italy", "A couple"),
}
