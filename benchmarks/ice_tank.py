"""An invented ice tank: seeded synthetic towing logs whose true means are known. It uses none of icebasin's code.

Everything is in SI at model scale. A position is that of the bow along the tank.
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import signal

G = 9.80665
SCALE = 25
CREEP_SPEED = 0.02
PASSES_IN_CAMPAIGN = 4


@dataclass(frozen=True)
class Tank:
    """What all the passes of a campaign share: the model, the dynamometer and the carriage."""

    length: float
    bow_length: float
    wetted_by_ice: float
    mass: float
    force: float
    sample_rate: float
    ringing_frequency: float
    damping: float
    offset: float
    force_noise: float
    speed_noise: float
    acceleration: float
    logs_position: bool

    def water_force(self, speed):
        return 0.8 * self.length**2 * speed**2


@dataclass(frozen=True)
class Leg:
    """A stretch at one speed in one kind of ice. The model is clear of the entry from `start` on."""

    ice: str
    speed: float
    start: float
    end: float


@dataclass(frozen=True)
class TrueMean:
    """`stationary` is the mean over an endless leg, and `felt` that of the true load over this one.

    `chance` is the standard deviation of `felt` over other sheets of the same ice, as a share of `stationary`.
    """

    run: str
    speed: float
    stationary: float
    felt: float
    chance: float


@dataclass
class Record:
    """One pass: its log, its rows of the run log, and the means that those rows stand for."""

    name: str
    habits: set[str]
    log: pd.DataFrame
    rows: list[dict]
    means: list[TrueMean] = field(default_factory=list)


def wander(random, position, reach):
    """A normal process of unit variance, whose correlation falls by e over `reach`."""
    grid = np.arange(position.min(), position.max() + reach, reach / 20)
    memory = np.exp(-1 / 20)
    shocks = random.normal(0, np.sqrt(1 - memory**2), len(grid))
    shocks[0] = random.normal()
    return np.interp(position, grid, signal.lfilter([1], [1, -memory], shocks))


def patches(random, position, reach, spread):
    """A lognormal factor with a mean of 1."""
    return np.exp(spread * wander(random, position, reach) - spread**2 / 2)


def saw_teeth(random, position, cusp, spread):
    """The load rises until a cusp breaks off, and drops. Cusps differ in length and strength; the mean is 1."""
    count = int(2 * np.ptp(position) / cusp) + 30
    lengths = random.gamma(4, cusp / 4, count)
    starts = position.min() - 3 * cusp + np.cumsum(lengths) - lengths
    peaks = 2 * random.lognormal(-(spread**2) / 2, spread, count)
    tooth = np.searchsorted(starts, position) - 1
    return peaks[tooth] * (position - starts[tooth]) / lengths[tooth]


def impacts(random, position, spacing, width):
    """Half sines of `width`, at random `spacing` apart on average. The mean is 1."""
    count = int(3 * np.ptp(position) / spacing) + 30
    gaps = width + random.exponential(spacing - width, count)
    starts = position.min() - 3 * spacing + np.cumsum(gaps) - gaps
    peaks = np.pi / 2 * spacing / width * random.lognormal(-(0.3**2) / 2, 0.3, count)
    floe = np.searchsorted(starts, position) - 1
    phase = np.minimum((position - starts[floe]) / width, 1)
    return peaks[floe] * np.sin(np.pi * phase)


class Ice:
    """The mean forces of one sheet, and the random patterns, each with a mean of 1, that multiply them."""

    def __init__(self, random, tank, habits):
        self.tank = tank
        self.habits = habits
        self.thickness = tank.length * random.uniform(0.006, 0.012)
        force = tank.force * (self.thickness / tank.length / 0.009) ** 1.5
        breaking_share = random.uniform(0.3, 0.65)
        self.breaking_at_rest = force * breaking_share
        self.clearing_at_rest = force * (1 - breaking_share)
        self.cusp = self.thickness * random.uniform(2, 6)
        self.cusp_spread = random.uniform(0.2, 0.5)
        self.lull_reach = tank.length * random.uniform(0.05, 0.5)
        self.lull_spread = random.uniform(0.3, 0.8)
        self.floe_spacing = tank.length * random.uniform(0.1, 0.8)
        self.impact_width = random.uniform(0.02, 0.05)
        self.impact_share = random.uniform(0.03, 0.2)
        self.swing_length = tank.length * random.uniform(1, 3)
        self.swing_size = random.uniform(0.08, 0.25)

    def breaking(self, speed):
        return self.breaking_at_rest * (1 + 3 * speed / np.sqrt(G * self.tank.length))

    def clearing(self, speed):
        return self.clearing_at_rest * (1 + 10 * speed / np.sqrt(G * self.tank.length))

    def stationary_mean(self, leg):
        force = self.tank.water_force(leg.speed)
        if leg.ice != "open":
            force += self.clearing(leg.speed)
        if leg.ice == "level":
            force += self.breaking(leg.speed)
        return force

    def load(self, random, position, speed, bow_in_level_ice, hull_in_ice):
        """One draw of the force of the ice and the water. The last two arguments are shares from 0 to 1."""
        breaking = self.breaking(speed) * saw_teeth(random, position, self.cusp, self.cusp_spread)
        clearing = self.clearing(speed) * (0.75 + 0.25 * saw_teeth(random, position, 2 * self.cusp, 0.3))
        if "lulls" in self.habits:
            clearing *= patches(random, position, self.lull_reach, self.lull_spread)
        if "floe impacts" in self.habits:
            blows = self.clearing(speed) * impacts(random, position, self.floe_spacing, self.impact_width)
            clearing = (1 - self.impact_share) * clearing + self.impact_share * blows

        force = breaking * bow_in_level_ice + clearing * hull_in_ice
        force *= patches(random, position, 0.5 * self.tank.length, 0.03)  # no sheet is quite even
        if "slow swing" in self.habits:
            phase = position / self.swing_length + random.uniform()
            force *= 1 + self.swing_size * np.sin(2 * np.pi * phase)
        return force + self.tank.water_force(speed)

    def chance(self, random, leg):
        """The relative standard deviation of the mean over the leg, from 20 other draws of the same ice."""
        position = np.arange(leg.start, leg.end, 0.01)
        bow_in_level_ice = float(leg.ice == "level")
        hull_in_ice = float(leg.ice != "open")
        means = [self.load(random, position, leg.speed, bow_in_level_ice, hull_in_ice).mean() for _ in range(20)]
        errors = np.array(means) / self.stationary_mean(leg) - 1
        return np.sqrt(np.mean(errors**2))


def draw_tank(random):
    length = random.uniform(2.5, 8)
    force = 0.4 * length**3 * random.lognormal(0, 0.4)
    return Tank(
        length=length,
        bow_length=length * random.uniform(0.15, 0.35),
        wetted_by_ice=length * random.uniform(0.6, 1),
        mass=length**3 * random.uniform(5, 9),
        force=force,
        sample_rate=random.choice([10, 20, 50, 100]),
        ringing_frequency=random.uniform(1, 3.5),
        damping=random.uniform(0.04, 0.2),
        offset=force * random.normal(0, 0.3),
        force_noise=force * random.uniform(0.002, 0.015),
        speed_noise=random.uniform(0.0003, 0.003),
        acceleration=random.uniform(0.05, 0.2),
        logs_position=random.random() < 0.5,
    )


def draw_habits(random, chance_of_resting):
    """The first kind of ice in a pass, and the pass's habits."""
    ice = str(random.choice(["level", "presawn", "broken"], p=[0.65, 0.1, 0.25]))
    habits = set()
    if random.random() < chance_of_resting:
        habits.add("bow resting")
    elif random.random() < 0.08:
        habits.add("creep start")
    elif random.random() < 0.3:
        habits.add("ice edge ahead")

    chances = {"run-out": 0.15, "slow swing": 0.1}
    if "creep start" not in habits:
        chances["wild sample"] = 0.08
    if ice == "broken":
        chances |= {"lulls": 0.5, "floe impacts": 0.4}
    for habit, chance in chances.items():
        if random.random() < chance:
            habits.add(habit)
    if "run-out" not in habits and random.random() < 0.5:
        habits.add("leaning after the stop")
    if ice == "level" and random.random() < 0.3:
        habits.add(str(random.choice(["presawn, stated", "presawn, unstated"])))
    return ice, habits


def plan_legs(random, tank, ice, habits):
    """The position of the ice's edge, and the legs. The bow starts at 0."""
    count = random.integers(1, 4)
    speeds = random.uniform(0.06, 0.3) * np.cumprod([1, *random.uniform(1.4, 2, count - 1)])
    if random.random() < 0.2:
        speeds = speeds[::-1]

    edge = tank.length * random.uniform(0, 0.1)
    if "ice edge ahead" in habits:
        edge = tank.length * random.uniform(0.3, 2)
    if "bow resting" in habits:
        edge = -tank.length * random.uniform(0.3, 1.5)
    if "creep start" in habits:
        edge = -tank.length * random.uniform(1, 2)

    legs = []

    def add(ice, speed, entry, model_lengths):
        position = 0
        speed_before = 0
        if legs:
            position = legs[-1].end
            speed_before = legs[-1].speed
        ramp = abs(speed**2 - speed_before**2) / (2 * tank.acceleration)
        start = position + max(entry, ramp)
        legs.append(Leg(ice, speed, start, start + tank.length * model_lengths))

    if "creep start" in habits:
        add(ice, CREEP_SPEED, 0, random.uniform(0.15, 0.3))
    add(ice, speeds[0], max(edge, 0) + tank.length, random.uniform(1.5, 3))
    for speed in speeds[1:]:
        add(ice, speed, 0, random.uniform(1.5, 3))
    if habits & {"presawn, stated", "presawn, unstated"}:
        add("presawn", speeds[-1], tank.length, random.uniform(1, 2.5))
    if "run-out" in habits:
        add("open", speeds[-1] * random.choice([1, 1, 0.7]), tank.length, random.uniform(0.3, 1.5))
    return edge, legs


def drive(random, tank, legs):
    """The carriage's time, speed and position: a rest, the legs with ramps between them, and a rest."""
    times = [0, random.uniform(4, 12)]
    speeds = [0, 0]
    position = 0
    for leg in legs:
        ramp_time = abs(leg.speed - speeds[-1]) / tank.acceleration
        position += ramp_time * (leg.speed + speeds[-1]) / 2
        times.append(times[-1] + ramp_time)
        times.append(times[-1] + (leg.end - position) / leg.speed)
        speeds += [leg.speed, leg.speed]
        position = leg.end
    times.append(times[-1] + speeds[-1] / tank.acceleration)
    speeds.append(0)

    time = np.arange(0, times[-1] + random.uniform(0, 8), 1 / tank.sample_rate)
    speed = np.interp(time, times, speeds)
    return time, speed, np.cumsum(speed) / tank.sample_rate


def share_within(position, reach, start, end):
    """How much of the `reach` behind the stem lies between `start` and `end`."""
    return np.clip((position - start) / reach, 0, 1) - np.clip((position - end) / reach, 0, 1)


def end_of(legs, kinds):
    """Where the last of these kinds of ice ends. The ice of the last leg goes on beyond the stop."""
    if legs[-1].ice in kinds:
        return np.inf
    return max(leg.end for leg in legs if leg.ice in kinds)


def ring(tank, force):
    """The force as the model on its dynamometer passes it on: a damped oscillator, which keeps the mean."""
    turn = 2 * np.pi * tank.ringing_frequency / tank.sample_rate
    decay = np.exp(-tank.damping * turn)
    poles = [1, -2 * decay * np.cos(turn), decay**2]
    return force[0] + signal.lfilter([sum(poles)], poles, force - force[0])


def as_logged(random, tank, time, speed, position, force):
    log = {
        "time [s]": time,
        "speed [m/s]": speed + random.normal(0, tank.speed_noise, len(time)),
        "tow_force [N]": force + random.normal(0, tank.force_noise, len(time)),
    }
    if tank.logs_position:
        log["position [m]"] = position.round(3)
    return pd.DataFrame(log)


def ice_pass(random, tank, name, kind, habits, offset):
    ice = Ice(random, tank, habits)
    edge, legs = plan_legs(random, tank, kind, habits)
    time, speed, position = drive(random, tank, legs)

    hull_in_ice = share_within(position, tank.wetted_by_ice, edge, end_of(legs, {kind, "presawn"}))
    bow_in_level_ice = 0
    if kind == "level":
        bow_in_level_ice = share_within(position, tank.bow_length, edge, end_of(legs, {"level"}))
    load = ice.load(random, position, speed, bow_in_level_ice, hull_in_ice)

    # A model that stands in the ice may go on leaning on it.
    first_rest = position == 0
    leaning = ice.stationary_mean(legs[0]) * random.uniform(0.15, 0.6)
    load[speed == 0] = 0
    if "bow resting" in habits:
        load[first_rest] = leaning
    if "leaning after the stop" in habits:
        load[(speed == 0) & ~first_rest] = leaning * random.uniform(0.7, 1.3)

    force = offset + ring(tank, load + tank.mass * np.gradient(speed, time))
    if "wild sample" in habits:
        wild = random.choice(np.flatnonzero(first_rest))
        force[wild] += tank.force * random.choice([-1, 1]) * 10 ** random.uniform(0.5, 2.3)
    log = as_logged(random, tank, time, speed, position, force)
    if "creep start" in habits:
        log = log[position > 0.1 * legs[0].end].reset_index(drop=True)

    row = {"run": name, "kind": "tow", "ice": kind, "thickness": ice.thickness, "file": f"{name}.csv"}
    record = Record(name, habits, log, [row])
    if "presawn, stated" in habits:
        # With no position channel, the tank is measured from where the log begins.
        origin = 0
        if not tank.logs_position:
            origin = position[-len(log)]
        border = end_of(legs, {"level"}) - origin
        far_end = min(end_of(legs, {"presawn"}), position[-1] + tank.length) - origin
        record.rows = [
            row | {"start_position": edge - origin, "end_position": border},
            row | {"run": f"{name}p", "ice": "presawn", "start_position": border, "end_position": far_end},
        ]

    run_of_ice = {row["ice"]: row["run"] for row in record.rows}
    for leg in legs:
        if leg.ice in run_of_ice:
            felt = load[(position > leg.start) & (position < leg.end)].mean()
            mean = TrueMean(run_of_ice[leg.ice], leg.speed, ice.stationary_mean(leg), felt, ice.chance(random, leg))
            record.means.append(mean)
    return record


def open_water_pass(random, tank, offset):
    leg = Leg("open", random.uniform(0.6, 1.2), 0, 25)
    time, speed, position = drive(random, tank, [leg])
    force = offset + ring(tank, tank.water_force(speed) + tank.mass * np.gradient(speed, time))
    log = as_logged(random, tank, time, speed, position, force)
    resistance = tank.water_force(leg.speed)
    row = {"run": "W", "kind": "tow", "ice": "open", "file": "W.csv"}
    return Record("W", {"open water"}, log, [row], [TrueMean("W", leg.speed, resistance, resistance, 0)])


def zero_log(random, tank, offset):
    time = np.arange(0, 10, 1 / tank.sample_rate)
    still = np.zeros(len(time))
    return as_logged(random, tank, time, still, still, still + offset)


def campaign(seed):
    """The settings and tables of a small campaign, and its records."""
    random = np.random.default_rng(seed)
    tank = draw_tank(random)
    chance_of_resting = random.choice([0, 0.5, 1], p=[0.8, 0.12, 0.08])
    has_zero_files = random.random() < 0.2
    has_open_water_log = random.random() < 0.4
    zero_drift = random.choice([0.005, 0.05], p=[0.8, 0.2])

    records = []
    tables = {}
    for number in range(1, PASSES_IN_CAMPAIGN + 1):
        offset = tank.offset + tank.force * random.normal(0, zero_drift)
        kind, habits = draw_habits(random, chance_of_resting)
        record = ice_pass(random, tank, f"R{number}", kind, habits, offset)
        if has_zero_files:
            record.habits.add("zero file")
            tables[f"zero{number}.csv"] = zero_log(random, tank, offset)
            for row in record.rows:
                row["zero_file"] = f"zero{number}.csv"
        if zero_drift > 0.01:
            record.habits.add("drifting zero")
        records.append(record)
    if has_open_water_log:
        records.append(open_water_pass(random, tank, tank.offset))

    rows = []
    for record in records:
        tables[f"{record.name}.csv"] = record.log
        rows += record.rows
    if random.random() < 0.5:
        for speed in (0.1, 0.4, 0.8, 1.2):
            rows.append({"run": f"W{speed}", "kind": "tow", "speed": speed, "tow_force": tank.water_force(speed)})
    tables["runs"] = pd.DataFrame(rows)

    length = tank.length * SCALE
    settings = {"scale": SCALE, "ship": {"length": length, "beam": length / 5, "draft": length / 15}}
    return settings, tables, records
