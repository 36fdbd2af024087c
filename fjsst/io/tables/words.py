"""The words that people put at the head of a column or on a sheet's tab."""


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(" ".join(phrase.split()) for phrase in text.split(","))


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


FILLERS = _words("id ids no nr num number nummer code index idx name key ref")
LINKS = _words("in of the de da do on")

_MACHINE = _phrases(
    """machine, machines, eligible machines, eligible machine, resource, resources, work center,
    work centre, workcenter, workcentre, workstation, work station, station, equipment, mach,
    mc, eqp, wc, maschine, maschinen, arbeitsplatz, maquina, maszyna, macchina, poste, mesin,
    makine, 机器, 设备, line"""
)
_TYPE = _phrases("machine type, machine group, resource group, resource type, slot, maschinentyp")
_SETUP = _phrases(
    """setup, setup time, set up, set up time, setups, setup duration, changeover, changeover
    time, change over, change over time, rustzeit, ruestzeit, przezbrojenie"""
)
_FROM = _phrases(
    "from, previous, prev, predecessor, pred, preceding, before, source, von, vorganger, desde"
)
_TO = _phrases("to, next, successor, succ, following, after, target, nach, nachfolger, vers, hasta")
_LENGTH = _phrases("time, duration, value, dauer")

# In each vocabulary, roles claim columns in this order, and each prefers its earlier phrases.
OPERATION_WORDS = {
    "job": _phrases(
        """job, jobs, work order, workorder, production order, shop order, manufacturing order,
        wo, auftrag, order, orders, auftragsnummer, zlecenie, zadanie, trabajo, orden, pedido,
        commande, ordre, commessa, tarefa, 工件, 订单, sales order, mo, po, lot, batch"""
    ),
    "product": _phrases(
        """product, part, item, sku, article, workpiece, artikel, produkt, teil, producto,
        produit, produto, prodotto, 产品"""
    ),
    "routing": _phrases("routing, route, recipe, process plan, arbeitsplan"),
    "machine": _MACHINE + _TYPE,
    "setup": _SETUP,
    "wait": _phrases(
        """wait, wait time, wait after, cooling, cooling time, drying time, curing time,
        liegezeit"""
    ),
    "time per piece": _phrases(
        "unit time, per unit time, piece time, unit processing time, stuckzeit, time each"
    ),
    "rate": _phrases("uph, pph"),
    "duration": _phrases(
        """duration, processing time, process time, proc time, run time, runtime, operation
        time, op time, machining time, machine time, cycle time, processing, time, times, pt,
        dur, dauer, bearbeitungszeit, zeit, duree, temps, duracion, tiempo, czas, durata, tempo,
        waktu, sure, 加工时间, p j, pj, p ij, pij"""
    ),
    "operation": _phrases(
        """step, op seq, operation seq, operation sequence, op sequence, sequence, seq,
        operation order, op order, routing step, process step, operation, operations, op, oper,
        task, stage, position, pos, arbeitsgang, vorgang, schritt, operacja, operacion, etape,
        operazione, operacao, 工序, order, activity, process"""
    ),
    "name": _phrases(
        """operation name, op name, step name, task name, operation, op, task, activity,
        process, operation description, name"""
    ),
    "family": _phrases(
        """family, product family, setup family, job family, part family, setup group, setup
        class, product group, product type, familie, famille, familia, rodzina, group,
        material"""
    ),
    "quantity": _phrases(
        """quantity, qty, order quantity, order qty, pieces, pcs, menge, stuckzahl, anzahl,
        parts, items, cantidad, quantite, quantita, quantidade, ilosc, 数量, demand, lot size,
        batch size, order size, units"""
    ),
    "release": _phrases(
        """release, release time, release date, released, ready, ready time, earliest start, not
        before, arrival, arrival time, available, available from, freigabe, r j, rj"""
    ),
    "due": _phrases(
        """due, due time, due date, duedate, deadline, due by, delivery date, required by,
        required date, need date, promised date, ship date, termin, liefertermin, d j, dj"""
    ),
    "weight": _phrases("weight, job weight, tardiness weight, w j, wj"),
    "eligible": _phrases("eligible, active, enabled, allowed, capable, include, can process"),
    "locked": ("locked",),
    "predecessor": _phrases(
        """predecessor, predecessors, pred, preds, depends, dependency, dependencies,
        precedence, previous operation, previous step, prev op, vorganger"""
    ),
}
SETUP_WORDS = {
    "from": _FROM,
    "to": _TO,
    "setup": (*_SETUP, *_LENGTH, "s ij", "sij"),
    "machine": _MACHINE + _TYPE,
}
TRANSPORT_WORDS = {
    "from": (*_FROM, "origin"),
    "to": (*_TO, "destination"),
    "duration": (*_phrases("transport time, transport, travel time, transfer time"), *_LENGTH),
}
_PERIOD = {
    "from": _phrases("from, start, start time, begin, starts, start date, von, beginn, desde"),
    "to": _phrases("to, end, end time, until, finish, ends, end date, bis, ende, hasta"),
    "machine": _MACHINE + _TYPE + ("type",),
}
SHIFT_WORDS = {"days": _phrases("days, day, weekdays, weekday, day week, tage, tag"), **_PERIOD}
DOWNTIME_WORDS = {**_PERIOD, "date": _phrases("date, day, datum"), "duration": _LENGTH}
MACHINE_WORDS = {
    "type": _TYPE + _phrases("type, group, kind, class, category, pool, typ, gruppe"),
    "count": _phrases("count, quantity, qty, number, copies, units, anzahl"),
    "machine": (*_MACHINE, "name", "id"),
    "setup": _SETUP,
    "available": _phrases("available from, available at, ready time, ready, release, release time"),
}
# Only these roles go to a header that has other words around the phrase.
LOOSE_ROLES = _words(
    "job product machine duration operation setup release due from to quantity type"
)

MONEY = _words(
    """cost costs price prices revenue profit margin wage wages tariff eur usd gbp penalty fee
    kosten preis costo precio cout energy kw kwh co2 emission emissions consumption"""
)
# What a plan yields, rather than what it needs.
OUTCOMES = _words("slack lead tardiness lateness makespan utilization utilisation")
STARTS, ENDS = (
    _words("start started begin"),
    _words("end ended finish finished completion completed"),
)
TIME_WORDS = _words("time times duration durations processing proc process pt dur zeit dauer")
# A number under one of these may change how long something takes.
BEARS_ON_TIME = _words(
    """quantity qty amount pieces pcs menge demand size volume count rate speed throughput
    output efficiency oee yield scrap capacity setup changeover teardown prep preparation
    cleaning wait waiting queue delay lag move transport transfer travel overlap availability
    downtime maintenance break breaks factor per priority prio"""
)
REMARKS = _words(
    """note notes comment comments remark remarks description desc bemerkung customer client
    kunde status operator operators worker workers employee crew supplier unnamed reason"""
)
DESCRIPTIONS = _words(
    """stock inventory score rating type class category kind group family color colour grade
    material department dept location area plant site tool fixture version revision level row
    day date week month year shift value length width height thickness diameter weight kg mm
    temperature power total sum average mean x y"""
)
PIECES = _words("piece pieces pc pcs unit units part parts item items each ea stk stuck")
RATES = PIECES | _words("rate output throughput speed qty quantity")
PRIORITIES = _words("priority prio prioritat prioridad priorite urgency importance")
# Rows that differ in one of these belong to different routes, or to different shops.
VARIANTS = _words("instance scenario problem dataset variant alternative plan version")

SEQUENCES = _words("order sequence seq position pos step operation op task stage ordem reihenfolge")
PREDECESSORS = _words("predecessor predecessors pred previous prev depends precedence prerequisite")
SUCCESSORS = _words("successor successors succ next parent")
FLAGS = _words("is has flag included required needed allowed")
STEP_STEMS = _words("o op oper operation step task stage process seq sequence")
MACHINE_STEMS = _words("m r w machine mach mc wc resource station workstation maschine maquina")
JOB_STEMS = _words("j job order")
EQUIPMENT = _words(
    """machine saw mill lathe drill press oven furnace kiln line printer cnc grinder laser robot
    moulder molder extruder mixer filler packer welder booth cell reactor tank loom router
    cutter milling turning drilling grinding cutting welding painting assembly packing
    inspection"""
)

# By the role of a table, a pattern for its title.
TITLES = {
    "setups": r"set ?up|change ?over|ru[e]?st|przezbroj|sdst|transition",
    "transport": r"transport|travel|transfer|transit\b|\bmove",
    "shifts": r"\bshifts?\b|schicht|working (hours|time)|opening hours",
    "downtime": r"down ?time|maintenance|breakdown|outage|holiday|unavailab|stillstand|wartung",
    "started": r"^started work$",
    "about": r"^(about|settings)$",
    "machines": r"^(machine|resource|work ?cent(er|re)|work ?station|station|equipment|line"
    r"|maschine|machine (type|group|list|master|data|park))[sn]?$",
    "operations": r"^(operation|routing|task|step|arbeitsplan)s?$",
}
HARMLESS_TITLES = (
    MONEY
    | REMARKS
    | _words(
        """customers clients suppliers readme read info legend help instructions contents
        summary result results solution gantt chart charts pivot report log history changelog"""
    )
)
NOT_MACHINES = MONEY | OUTCOMES | STARTS | ENDS | BEARS_ON_TIME | REMARKS | DESCRIPTIONS
