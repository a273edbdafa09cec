# Written by `make update-interface` from the library's listing of its commands. Do not edit.

from collections.abc import Sequence
from typing import Literal

from ._inputs import FilePath, Source
from ._results import Network, Progress, Result
from ._values import Quantity, Text

__all__ = [
    "read",
    "eval",
    "size",
    "tune",
    "whatif",
    "simulate",
    "erlang_b",
    "erlang_c",
    "erlang_engset",
    "erlang_multirate",
    "erlang_table",
    "queue",
    "queue_birth_death",
    "queue_little",
    "queue_poisson",
    "queue_priority",
    "queue_shared_buffer",
    "queue_polling",
    "queue_arq",
    "queue_window",
    "queue_multiplexing",
    "queue_network",
    "traffic",
    "convert",
    "estimate",
    "batch",
]

def read(
    network: Source,
    *,
    max_blocking: Quantity | None = None,
    blocking: Quantity | None = None,
    max_delay: Quantity | None = None,
    max_utilization: Quantity | None = None,
    mean_delay: Quantity | None = None,
    max_mean_delay: Quantity | None = None,
    percentile: Quantity | None = None,
    max_percentile_delay: Quantity | None = None,
    max_loss: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    wait_probability: Quantity | None = None,
    failure_max_blocking: Quantity | None = None,
    failure_max_delay: Quantity | None = None,
    failure_max_utilization: Quantity | None = None,
    class_: Text | Sequence[Text] | None = None,
    scale: Text | None = None,
    down: Text | Sequence[Text] | None = None,
    demands: Source | Sequence[Source] | None = None,
    statistic: Text | None = None,
    nodes: Source | None = None,
    links: Source | Sequence[Source] | None = None,
    tunnels: Source | None = None,
    uniform: Text | None = None,
    gravity: Text | None = None,
    catalogue: Source | None = None,
    unit: Text | None = None,
    weight: Literal["hops", "length", "inverse-capacity"] | None = None,
    capacity: Text | None = None,
    link_mode: Literal["duplex", "one-way", "shared"] | None = None,
    packet_size: Quantity | None = None,
    loss_model: Literal["fixed-point", "thinned", "independent"] | None = None,
    overflow_via: Text | None = None,
    call_routes: Literal["rerouted", "held"] | None = None,
    minutes_per_erlang: Quantity | None = None,
    delay_model: Literal["kleinrock", "qna"] | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    skip_unsupported: bool = False,
    instance: Text | None = None,
    level: Text | None = None,
    area: Text | None = None,
    raise_limits: Quantity | None = None,
) -> Network:
    """Read a network once, for many commands.

    Args:
        network: a network file; a path, or the data itself
        max_blocking (SHARE): of a call flow, from end to end
        blocking (SHARE): the same as max_blocking
        max_delay (TIME): mean delay on a packet flow's slowest path
        max_utilization (SHARE): of a link
        mean_delay (TIME): over all packets in the network
        max_mean_delay (TIME): the same as mean_delay
        percentile (SHARE): also give the delay that so many of a path's packets stay under
            (default with a target: 99%)
        max_percentile_delay (TIME): of that delay
        max_loss (SHARE): of a flow's packets, in finite buffers
        max_mean_wait (TIME): mean wait of a flow's calls, where they wait
        mean_wait (TIME): the same as max_mean_wait
        max_wait_probability (SHARE): of a flow's calls that wait at all
        wait_probability (SHARE): the same as max_wait_probability
        failure_max_blocking (SHARE): in place of --max-blocking while something has failed
        failure_max_delay (TIME): likewise for --max-delay
        failure_max_utilization (SHARE): likewise for --max-utilization
        class_ (NAME.KEY=VALUE): a target or other key for the flows of one class:
            voice.max_delay=20ms; or a list
        scale (FACTOR): multiply every demand
        down (ID): a link, node or srlg that is out of service in every scenario; or a list
        demands (FILE|DIR): flows in place of the network's own; a folder or several files are
            several matrices; or a list
        statistic (p95|max|mean): one value from samples in time: one matrix in place of many
        nodes (FILE): a table of the nodes, with lat and lon
        links (FILE): a second table of the links, with capacities, lengths, risk groups or
            prices; or a list
        tunnels (FILE): a table of RSVP-TE tunnels, in place of the network's own
        uniform (RATE): make flows: this rate, or load such as 15E, from each node to each other
        gravity (TOTAL): make flows: this total, shared by the capacity attached to their ends
        catalogue (NAME|FILE): modules or trunk spans with their prices, in a table or JSON; the
            examples are ethernet, t1, t1-pri and e1
        unit (UNIT): of bare rates in a file that is not native, such as kb/s; or erlang, for
            calls and trunks (default: the file's, else Mb/s)
        weight (METRIC): set every link's routing weight [hops, length, inverse-capacity]
        capacity (RATE): set every link's capacity, such as 10G or 4x100G
        link_mode (MODE): set every link's mode [duplex, one-way, shared]
        packet_size (SIZE): for every flow that has none of its own (default: 1000 B)
        loss_model (MODEL): how blocking thins a link's load (default: fixed-point)
            [fixed-point, thinned, independent]
        overflow_via (NODE): blocked calls try the shortest path through it
        call_routes (RULE): in a failure calls are rerouted (default), or held to their routes
            [rerouted, held]
        minutes_per_erlang (N): billed for each busy-hour erlang, on every link (default: 7920)
        delay_model (MODEL): Poisson arrivals at each link (default), or bursty ones [kleinrock,
            qna]
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        skip_unsupported: go on without what netdim cannot model in a file, and without its LSPs
        instance (NAME): the instance or VRF to read from a capture of IS-IS or OSPF
        level (N): the level of IS-IS to read (default: both)
        area (ID): the area of OSPF to read (default: all)
        raise_limits (FACTOR): multiply the limits on the size of input files
    """

def eval(
    network: Network | Source,
    *,
    max_blocking: Quantity | None = None,
    blocking: Quantity | None = None,
    max_delay: Quantity | None = None,
    max_utilization: Quantity | None = None,
    mean_delay: Quantity | None = None,
    max_mean_delay: Quantity | None = None,
    percentile: Quantity | None = None,
    max_percentile_delay: Quantity | None = None,
    max_loss: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    wait_probability: Quantity | None = None,
    failure_max_blocking: Quantity | None = None,
    failure_max_delay: Quantity | None = None,
    failure_max_utilization: Quantity | None = None,
    class_: Text | Sequence[Text] | None = None,
    scale: Text | None = None,
    down: Text | Sequence[Text] | None = None,
    demands: Source | Sequence[Source] | None = None,
    statistic: Text | None = None,
    nodes: Source | None = None,
    links: Source | Sequence[Source] | None = None,
    tunnels: Source | None = None,
    uniform: Text | None = None,
    gravity: Text | None = None,
    catalogue: Source | None = None,
    unit: Text | None = None,
    weight: Literal["hops", "length", "inverse-capacity"] | None = None,
    capacity: Text | None = None,
    link_mode: Literal["duplex", "one-way", "shared"] | None = None,
    packet_size: Quantity | None = None,
    loss_model: Literal["fixed-point", "thinned", "independent"] | None = None,
    overflow_via: Text | None = None,
    call_routes: Literal["rerouted", "held"] | None = None,
    minutes_per_erlang: Quantity | None = None,
    delay_model: Literal["kleinrock", "qna"] | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    skip_unsupported: bool = False,
    instance: Text | None = None,
    level: Text | None = None,
    area: Text | None = None,
    routing: Literal["given", "optimal"] | None = None,
    minimize: Literal["mean-delay", "max-utilization"] | None = None,
    time_limit: Quantity | None = None,
    paths: bool = False,
    max_paths: Quantity | None = None,
    save: FilePath | None = None,
    threads: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Route a network's flows, find the loads, delays and blocking, and judge them against the
    targets.

    Args:
        network: a network file; a path, or the data itself
        max_blocking (SHARE): of a call flow, from end to end
        blocking (SHARE): the same as max_blocking
        max_delay (TIME): mean delay on a packet flow's slowest path
        max_utilization (SHARE): of a link
        mean_delay (TIME): over all packets in the network
        max_mean_delay (TIME): the same as mean_delay
        percentile (SHARE): also give the delay that so many of a path's packets stay under
            (default with a target: 99%)
        max_percentile_delay (TIME): of that delay
        max_loss (SHARE): of a flow's packets, in finite buffers
        max_mean_wait (TIME): mean wait of a flow's calls, where they wait
        mean_wait (TIME): the same as max_mean_wait
        max_wait_probability (SHARE): of a flow's calls that wait at all
        wait_probability (SHARE): the same as max_wait_probability
        failure_max_blocking (SHARE): in place of --max-blocking while something has failed
        failure_max_delay (TIME): likewise for --max-delay
        failure_max_utilization (SHARE): likewise for --max-utilization
        class_ (NAME.KEY=VALUE): a target or other key for the flows of one class:
            voice.max_delay=20ms; or a list
        scale (FACTOR): multiply every demand
        down (ID): a link, node or srlg that is out of service in every scenario; or a list
        demands (FILE|DIR): flows in place of the network's own; a folder or several files are
            several matrices; or a list
        statistic (p95|max|mean): one value from samples in time: one matrix in place of many
        nodes (FILE): a table of the nodes, with lat and lon
        links (FILE): a second table of the links, with capacities, lengths, risk groups or
            prices; or a list
        tunnels (FILE): a table of RSVP-TE tunnels, in place of the network's own
        uniform (RATE): make flows: this rate, or load such as 15E, from each node to each other
        gravity (TOTAL): make flows: this total, shared by the capacity attached to their ends
        catalogue (NAME|FILE): modules or trunk spans with their prices, in a table or JSON; the
            examples are ethernet, t1, t1-pri and e1
        unit (UNIT): of bare rates in a file that is not native, such as kb/s; or erlang, for
            calls and trunks (default: the file's, else Mb/s)
        weight (METRIC): set every link's routing weight [hops, length, inverse-capacity]
        capacity (RATE): set every link's capacity, such as 10G or 4x100G
        link_mode (MODE): set every link's mode [duplex, one-way, shared]
        packet_size (SIZE): for every flow that has none of its own (default: 1000 B)
        loss_model (MODEL): how blocking thins a link's load (default: fixed-point)
            [fixed-point, thinned, independent]
        overflow_via (NODE): blocked calls try the shortest path through it
        call_routes (RULE): in a failure calls are rerouted (default), or held to their routes
            [rerouted, held]
        minutes_per_erlang (N): billed for each busy-hour erlang, on every link (default: 7920)
        delay_model (MODEL): Poisson arrivals at each link (default), or bursty ones [kleinrock,
            qna]
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        skip_unsupported: go on without what netdim cannot model in a file, and without its LSPs
        instance (NAME): the instance or VRF to read from a capture of IS-IS or OSPF
        level (N): the level of IS-IS to read (default: both)
        area (ID): the area of OSPF to read (default: all)
        routing (ROUTES): keep the routes (default), or find the best [given, optimal]
        minimize (TARGET): with --routing optimal: what to make least (default: mean-delay)
            [mean-delay, max-utilization]
        time_limit (TIME): of that search, which Ctrl-C also ends (default: 60 s)
        paths: list each flow's paths
        max_paths (N): list no more for one flow (default: 16)
        save (FILE): write the network as JSON, with its sizes, and the targets, models, weights
            and demands in force
        threads (N): threads to use (default: all cores)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-eval(1).
    """

def size(
    network: Network | Source,
    *,
    max_blocking: Quantity | None = None,
    blocking: Quantity | None = None,
    max_delay: Quantity | None = None,
    max_utilization: Quantity | None = None,
    mean_delay: Quantity | None = None,
    max_mean_delay: Quantity | None = None,
    percentile: Quantity | None = None,
    max_percentile_delay: Quantity | None = None,
    max_loss: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    wait_probability: Quantity | None = None,
    failure_max_blocking: Quantity | None = None,
    failure_max_delay: Quantity | None = None,
    failure_max_utilization: Quantity | None = None,
    class_: Text | Sequence[Text] | None = None,
    survive: Text | Sequence[Text] | None = None,
    fail: Text | Sequence[Text] | None = None,
    depth: Quantity | None = None,
    keep_installed: bool = False,
    modules: Literal["any", "one"] | None = None,
    routing: Literal["given", "optimal", "weights"] | None = None,
    single_path: bool = False,
    sndlib_model: Source | None = None,
    max_changes: Quantity | None = None,
    symmetric: bool = False,
    max_weight: Quantity | None = None,
    freeze: Text | Sequence[Text] | None = None,
    seed: Quantity | None = None,
    budget: Quantity | None = None,
    minimize: Literal["mean-delay", "max-delay", "max-blocking", "max-utilization"] | None = None,
    tradeoff: Text | None = None,
    growth: Quantity | None = None,
    years: Quantity | None = None,
    scale: Text | None = None,
    down: Text | Sequence[Text] | None = None,
    demands: Source | Sequence[Source] | None = None,
    statistic: Text | None = None,
    nodes: Source | None = None,
    links: Source | Sequence[Source] | None = None,
    tunnels: Source | None = None,
    uniform: Text | None = None,
    gravity: Text | None = None,
    catalogue: Source | None = None,
    unit: Text | None = None,
    weight: Literal["hops", "length", "inverse-capacity"] | None = None,
    capacity: Text | None = None,
    link_mode: Literal["duplex", "one-way", "shared"] | None = None,
    packet_size: Quantity | None = None,
    loss_model: Literal["fixed-point", "thinned", "independent"] | None = None,
    overflow_via: Text | None = None,
    call_routes: Literal["rerouted", "held"] | None = None,
    minutes_per_erlang: Quantity | None = None,
    delay_model: Literal["kleinrock", "qna"] | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    skip_unsupported: bool = False,
    instance: Text | None = None,
    level: Text | None = None,
    area: Text | None = None,
    paths: bool = False,
    max_paths: Quantity | None = None,
    save: FilePath | None = None,
    export_lp: FilePath | None = None,
    time_limit: Quantity | None = None,
    threads: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the cheapest trunks and capacities that meet the targets, with a lower bound that shows
    how good the plan is.

    Args:
        network: a network file; a path, or the data itself
        max_blocking (SHARE): of a call flow, from end to end
        blocking (SHARE): the same as max_blocking
        max_delay (TIME): mean delay on a packet flow's slowest path
        max_utilization (SHARE): of a link
        mean_delay (TIME): over all packets in the network
        max_mean_delay (TIME): the same as mean_delay
        percentile (SHARE): also give the delay that so many of a path's packets stay under
            (default with a target: 99%)
        max_percentile_delay (TIME): of that delay
        max_loss (SHARE): of a flow's packets, in finite buffers
        max_mean_wait (TIME): mean wait of a flow's calls, where they wait
        mean_wait (TIME): the same as max_mean_wait
        max_wait_probability (SHARE): of a flow's calls that wait at all
        wait_probability (SHARE): the same as max_wait_probability
        failure_max_blocking (SHARE): in place of --max-blocking while something has failed
        failure_max_delay (TIME): likewise for --max-delay
        failure_max_utilization (SHARE): likewise for --max-utilization
        class_ (NAME.KEY=VALUE): a target or other key for the flows of one class:
            voice.max_delay=20ms; or a list
        survive (KINDS): meet the targets through any one failure of a link, node, srlg or
            bundle member: link,srlg; or none; or a list
        fail (ID): and through this failure; join several with + for all at once; or a list
        depth (K): and through every set of up to K of those at once
        keep_installed: only add to the sizes in the file, and pay only for that
        modules (MIX): a link takes any mix of its modules (default), or at most one [any, one]
        routing (ROUTES): keep the routes (default), find the best, or tune the IGP's metrics
            [given, optimal, weights]
        single_path: with --routing optimal: split no flow
        sndlib_model (FILE): design by the rules of an SNDlib model; implies --routing optimal
        max_changes (N): change no more metrics, each of one direction, or flows
        symmetric: a changed link gets one metric for both directions
        max_weight (N): the highest metric to set (default: 65535)
        freeze (ID): leave this link, node, flow or class alone; or a list
        seed (N): of the search's random choices (default: 1)
        budget (COST): find the least delay or blocking for this cost
        minimize (TARGET): what the budget is for (default: mean-delay, or for calls
            max-blocking) [mean-delay, max-delay, max-blocking, max-utilization]
        tradeoff (TARGET[=VALUE,...]): list the cost at these values, or around the given one:
            mean-delay=5ms,4ms,3ms
        growth (SHARE): in a year, such as 20%, of each flow that has none of its own
        years (N): study each year of growth up to N
        scale (FACTOR): multiply every demand
        down (ID): a link, node or srlg that is out of service in every scenario; or a list
        demands (FILE|DIR): flows in place of the network's own; a folder or several files are
            several matrices; or a list
        statistic (p95|max|mean): one value from samples in time: one matrix in place of many
        nodes (FILE): a table of the nodes, with lat and lon
        links (FILE): a second table of the links, with capacities, lengths, risk groups or
            prices; or a list
        tunnels (FILE): a table of RSVP-TE tunnels, in place of the network's own
        uniform (RATE): make flows: this rate, or load such as 15E, from each node to each other
        gravity (TOTAL): make flows: this total, shared by the capacity attached to their ends
        catalogue (NAME|FILE): modules or trunk spans with their prices, in a table or JSON; the
            examples are ethernet, t1, t1-pri and e1
        unit (UNIT): of bare rates in a file that is not native, such as kb/s; or erlang, for
            calls and trunks (default: the file's, else Mb/s)
        weight (METRIC): set every link's routing weight [hops, length, inverse-capacity]
        capacity (RATE): set every link's capacity, such as 10G or 4x100G
        link_mode (MODE): set every link's mode [duplex, one-way, shared]
        packet_size (SIZE): for every flow that has none of its own (default: 1000 B)
        loss_model (MODEL): how blocking thins a link's load (default: fixed-point)
            [fixed-point, thinned, independent]
        overflow_via (NODE): blocked calls try the shortest path through it
        call_routes (RULE): in a failure calls are rerouted (default), or held to their routes
            [rerouted, held]
        minutes_per_erlang (N): billed for each busy-hour erlang, on every link (default: 7920)
        delay_model (MODEL): Poisson arrivals at each link (default), or bursty ones [kleinrock,
            qna]
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        skip_unsupported: go on without what netdim cannot model in a file, and without its LSPs
        instance (NAME): the instance or VRF to read from a capture of IS-IS or OSPF
        level (N): the level of IS-IS to read (default: both)
        area (ID): the area of OSPF to read (default: all)
        paths: list each flow's paths
        max_paths (N): list no more for one flow (default: 16)
        save (FILE): write the network as JSON, with its sizes, and the targets, models, weights
            and demands in force
        export_lp (FILE): write the model for another solver
        time_limit (TIME): then stop with the best plan so far, as Ctrl-C does (default: 60 s)
        threads (N): threads to use (default: all cores)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-size(1).
    """

def tune(
    network: Network | Source,
    *,
    method: Literal["weights", "waypoints"] | None = None,
    max_changes: Quantity | None = None,
    symmetric: bool = False,
    max_weight: Quantity | None = None,
    max_waypoints: Quantity | None = None,
    freeze: Text | Sequence[Text] | None = None,
    survive: Text | Sequence[Text] | None = None,
    fail: Text | Sequence[Text] | None = None,
    depth: Quantity | None = None,
    max_blocking: Quantity | None = None,
    blocking: Quantity | None = None,
    max_delay: Quantity | None = None,
    max_utilization: Quantity | None = None,
    mean_delay: Quantity | None = None,
    max_mean_delay: Quantity | None = None,
    percentile: Quantity | None = None,
    max_percentile_delay: Quantity | None = None,
    max_loss: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    wait_probability: Quantity | None = None,
    failure_max_blocking: Quantity | None = None,
    failure_max_delay: Quantity | None = None,
    failure_max_utilization: Quantity | None = None,
    class_: Text | Sequence[Text] | None = None,
    scale: Text | None = None,
    down: Text | Sequence[Text] | None = None,
    demands: Source | Sequence[Source] | None = None,
    statistic: Text | None = None,
    nodes: Source | None = None,
    links: Source | Sequence[Source] | None = None,
    tunnels: Source | None = None,
    uniform: Text | None = None,
    gravity: Text | None = None,
    catalogue: Source | None = None,
    unit: Text | None = None,
    weight: Literal["hops", "length", "inverse-capacity"] | None = None,
    capacity: Text | None = None,
    link_mode: Literal["duplex", "one-way", "shared"] | None = None,
    packet_size: Quantity | None = None,
    loss_model: Literal["fixed-point", "thinned", "independent"] | None = None,
    overflow_via: Text | None = None,
    call_routes: Literal["rerouted", "held"] | None = None,
    minutes_per_erlang: Quantity | None = None,
    delay_model: Literal["kleinrock", "qna"] | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    skip_unsupported: bool = False,
    instance: Text | None = None,
    level: Text | None = None,
    area: Text | None = None,
    paths: bool = False,
    max_paths: Quantity | None = None,
    save: FilePath | None = None,
    time_limit: Quantity | None = None,
    seed: Quantity | None = None,
    threads: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the IGP metrics or waypoints that make the highest utilization least, with a lower
    bound that shows whether capacity must be bought.

    Args:
        network: a network file; a path, or the data itself
        method (METHOD): change IGP metrics (default), or give flows waypoints [weights,
            waypoints]
        max_changes (N): change no more metrics, each of one direction, or flows
        symmetric: a changed link gets one metric for both directions
        max_weight (N): the highest metric to set (default: 65535)
        max_waypoints (N): of one flow (default: 2)
        freeze (ID): leave this link, node, flow or class alone; or a list
        survive (KINDS): meet the targets through any one failure of a link, node, srlg or
            bundle member: link,srlg; or none; or a list
        fail (ID): and through this failure; join several with + for all at once; or a list
        depth (K): and through every set of up to K of those at once
        max_blocking (SHARE): of a call flow, from end to end
        blocking (SHARE): the same as max_blocking
        max_delay (TIME): mean delay on a packet flow's slowest path
        max_utilization (SHARE): of a link
        mean_delay (TIME): over all packets in the network
        max_mean_delay (TIME): the same as mean_delay
        percentile (SHARE): also give the delay that so many of a path's packets stay under
            (default with a target: 99%)
        max_percentile_delay (TIME): of that delay
        max_loss (SHARE): of a flow's packets, in finite buffers
        max_mean_wait (TIME): mean wait of a flow's calls, where they wait
        mean_wait (TIME): the same as max_mean_wait
        max_wait_probability (SHARE): of a flow's calls that wait at all
        wait_probability (SHARE): the same as max_wait_probability
        failure_max_blocking (SHARE): in place of --max-blocking while something has failed
        failure_max_delay (TIME): likewise for --max-delay
        failure_max_utilization (SHARE): likewise for --max-utilization
        class_ (NAME.KEY=VALUE): a target or other key for the flows of one class:
            voice.max_delay=20ms; or a list
        scale (FACTOR): multiply every demand
        down (ID): a link, node or srlg that is out of service in every scenario; or a list
        demands (FILE|DIR): flows in place of the network's own; a folder or several files are
            several matrices; or a list
        statistic (p95|max|mean): one value from samples in time: one matrix in place of many
        nodes (FILE): a table of the nodes, with lat and lon
        links (FILE): a second table of the links, with capacities, lengths, risk groups or
            prices; or a list
        tunnels (FILE): a table of RSVP-TE tunnels, in place of the network's own
        uniform (RATE): make flows: this rate, or load such as 15E, from each node to each other
        gravity (TOTAL): make flows: this total, shared by the capacity attached to their ends
        catalogue (NAME|FILE): modules or trunk spans with their prices, in a table or JSON; the
            examples are ethernet, t1, t1-pri and e1
        unit (UNIT): of bare rates in a file that is not native, such as kb/s; or erlang, for
            calls and trunks (default: the file's, else Mb/s)
        weight (METRIC): set every link's routing weight [hops, length, inverse-capacity]
        capacity (RATE): set every link's capacity, such as 10G or 4x100G
        link_mode (MODE): set every link's mode [duplex, one-way, shared]
        packet_size (SIZE): for every flow that has none of its own (default: 1000 B)
        loss_model (MODEL): how blocking thins a link's load (default: fixed-point)
            [fixed-point, thinned, independent]
        overflow_via (NODE): blocked calls try the shortest path through it
        call_routes (RULE): in a failure calls are rerouted (default), or held to their routes
            [rerouted, held]
        minutes_per_erlang (N): billed for each busy-hour erlang, on every link (default: 7920)
        delay_model (MODEL): Poisson arrivals at each link (default), or bursty ones [kleinrock,
            qna]
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        skip_unsupported: go on without what netdim cannot model in a file, and without its LSPs
        instance (NAME): the instance or VRF to read from a capture of IS-IS or OSPF
        level (N): the level of IS-IS to read (default: both)
        area (ID): the area of OSPF to read (default: all)
        paths: list each flow's paths
        max_paths (N): list no more for one flow (default: 16)
        save (FILE): write the network as JSON, with its sizes, and the targets, models, weights
            and demands in force
        time_limit (TIME): then stop with the best so far, as Ctrl-C does (default: 60 s)
        seed (N): of the search's random choices (default: 1)
        threads (N): threads to use (default: all cores)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-tune(1).
    """

def whatif(
    network: Network | Source,
    *,
    fail: Text | Sequence[Text] | None = None,
    fail_each: Text | Sequence[Text] | None = None,
    depth: Quantity | None = None,
    availability: bool = False,
    time_limit: Quantity | None = None,
    growth: Quantity | None = None,
    years: Quantity | None = None,
    headroom: bool = False,
    set: Text | Sequence[Text] | None = None,
    add_link: Text | Sequence[Text] | None = None,
    add_flow: Text | Sequence[Text] | None = None,
    remove: Text | Sequence[Text] | None = None,
    max_blocking: Quantity | None = None,
    blocking: Quantity | None = None,
    max_delay: Quantity | None = None,
    max_utilization: Quantity | None = None,
    mean_delay: Quantity | None = None,
    max_mean_delay: Quantity | None = None,
    percentile: Quantity | None = None,
    max_percentile_delay: Quantity | None = None,
    max_loss: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    wait_probability: Quantity | None = None,
    failure_max_blocking: Quantity | None = None,
    failure_max_delay: Quantity | None = None,
    failure_max_utilization: Quantity | None = None,
    class_: Text | Sequence[Text] | None = None,
    scale: Text | None = None,
    down: Text | Sequence[Text] | None = None,
    demands: Source | Sequence[Source] | None = None,
    statistic: Text | None = None,
    nodes: Source | None = None,
    links: Source | Sequence[Source] | None = None,
    tunnels: Source | None = None,
    uniform: Text | None = None,
    gravity: Text | None = None,
    catalogue: Source | None = None,
    unit: Text | None = None,
    weight: Literal["hops", "length", "inverse-capacity"] | None = None,
    capacity: Text | None = None,
    link_mode: Literal["duplex", "one-way", "shared"] | None = None,
    packet_size: Quantity | None = None,
    loss_model: Literal["fixed-point", "thinned", "independent"] | None = None,
    overflow_via: Text | None = None,
    call_routes: Literal["rerouted", "held"] | None = None,
    minutes_per_erlang: Quantity | None = None,
    delay_model: Literal["kleinrock", "qna"] | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    skip_unsupported: bool = False,
    instance: Text | None = None,
    level: Text | None = None,
    area: Text | None = None,
    paths: bool = False,
    max_paths: Quantity | None = None,
    save: FilePath | None = None,
    threads: Quantity | None = None,
    max_scenarios: Quantity | None = None,
    out: FilePath | None = None,
    shard: Text | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Evaluate the network in every scenario that the options make, and give the worst case of
    each link, trunk group and flow. Here --scale takes a list too, such as 1,1.5,2.

    Args:
        network: a network file; a path, or the data itself
        fail (ID): a link, node, srlg or member:LINK to fail; join several with + to fail them
            at once; or a list
        fail_each (KINDS): fail in turn each link, node, srlg or bundle member: link,srlg; or a
            list
        depth (K): also every set of up to K of those at once
        availability: find the share of time in which each flow is served
        time_limit (TIME): then stop that with the bound so far (default: 60 s)
        growth (SHARE): in a year, such as 20%, of each flow that has none of its own
        years (N): study each year of growth up to N
        headroom: find the largest factor on all demands that meets every target
        set (ID.KEY=VALUE): set a key of a link or a flow: AB.capacity=100G; or a list
        add_link (KEY=VALUE,...): add a link: from=A,to=C,capacity=10G; or a list
        add_flow (KEY=VALUE,...): add a flow: from=A,to=C,rate=2G; or a list
        remove (ID): remove a link, a circuit or a flow; or a list
        max_blocking (SHARE): of a call flow, from end to end
        blocking (SHARE): the same as max_blocking
        max_delay (TIME): mean delay on a packet flow's slowest path
        max_utilization (SHARE): of a link
        mean_delay (TIME): over all packets in the network
        max_mean_delay (TIME): the same as mean_delay
        percentile (SHARE): also give the delay that so many of a path's packets stay under
            (default with a target: 99%)
        max_percentile_delay (TIME): of that delay
        max_loss (SHARE): of a flow's packets, in finite buffers
        max_mean_wait (TIME): mean wait of a flow's calls, where they wait
        mean_wait (TIME): the same as max_mean_wait
        max_wait_probability (SHARE): of a flow's calls that wait at all
        wait_probability (SHARE): the same as max_wait_probability
        failure_max_blocking (SHARE): in place of --max-blocking while something has failed
        failure_max_delay (TIME): likewise for --max-delay
        failure_max_utilization (SHARE): likewise for --max-utilization
        class_ (NAME.KEY=VALUE): a target or other key for the flows of one class:
            voice.max_delay=20ms; or a list
        scale (FACTOR): multiply every demand
        down (ID): a link, node or srlg that is out of service in every scenario; or a list
        demands (FILE|DIR): flows in place of the network's own; a folder or several files are
            several matrices; or a list
        statistic (p95|max|mean): one value from samples in time: one matrix in place of many
        nodes (FILE): a table of the nodes, with lat and lon
        links (FILE): a second table of the links, with capacities, lengths, risk groups or
            prices; or a list
        tunnels (FILE): a table of RSVP-TE tunnels, in place of the network's own
        uniform (RATE): make flows: this rate, or load such as 15E, from each node to each other
        gravity (TOTAL): make flows: this total, shared by the capacity attached to their ends
        catalogue (NAME|FILE): modules or trunk spans with their prices, in a table or JSON; the
            examples are ethernet, t1, t1-pri and e1
        unit (UNIT): of bare rates in a file that is not native, such as kb/s; or erlang, for
            calls and trunks (default: the file's, else Mb/s)
        weight (METRIC): set every link's routing weight [hops, length, inverse-capacity]
        capacity (RATE): set every link's capacity, such as 10G or 4x100G
        link_mode (MODE): set every link's mode [duplex, one-way, shared]
        packet_size (SIZE): for every flow that has none of its own (default: 1000 B)
        loss_model (MODEL): how blocking thins a link's load (default: fixed-point)
            [fixed-point, thinned, independent]
        overflow_via (NODE): blocked calls try the shortest path through it
        call_routes (RULE): in a failure calls are rerouted (default), or held to their routes
            [rerouted, held]
        minutes_per_erlang (N): billed for each busy-hour erlang, on every link (default: 7920)
        delay_model (MODEL): Poisson arrivals at each link (default), or bursty ones [kleinrock,
            qna]
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        skip_unsupported: go on without what netdim cannot model in a file, and without its LSPs
        instance (NAME): the instance or VRF to read from a capture of IS-IS or OSPF
        level (N): the level of IS-IS to read (default: both)
        area (ID): the area of OSPF to read (default: all)
        paths: list each flow's paths
        max_paths (N): list no more for one flow (default: 16)
        save (FILE): write the network as JSON, with its sizes, and the targets, models, weights
            and demands in force
        threads (N): threads to use (default: all cores)
        max_scenarios (N): run up to so many (default: what takes some minutes)
        out (DIR): the folder where shards keep their parts
        shard (I/N): run only part I of N; without it, gather the parts
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-whatif(1).
    """

def simulate(
    network: Network | Source,
    *,
    precision: Quantity | None = None,
    time_limit: Quantity | None = None,
    seed: Quantity | None = None,
    threads: Quantity | None = None,
    hold_distribution: Literal["exponential", "fixed", "lognormal"] | None = None,
    hold_cv2: Quantity | None = None,
    max_blocking: Quantity | None = None,
    blocking: Quantity | None = None,
    max_delay: Quantity | None = None,
    max_utilization: Quantity | None = None,
    mean_delay: Quantity | None = None,
    max_mean_delay: Quantity | None = None,
    percentile: Quantity | None = None,
    max_percentile_delay: Quantity | None = None,
    max_loss: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    wait_probability: Quantity | None = None,
    failure_max_blocking: Quantity | None = None,
    failure_max_delay: Quantity | None = None,
    failure_max_utilization: Quantity | None = None,
    class_: Text | Sequence[Text] | None = None,
    scale: Text | None = None,
    down: Text | Sequence[Text] | None = None,
    demands: Source | Sequence[Source] | None = None,
    statistic: Text | None = None,
    nodes: Source | None = None,
    links: Source | Sequence[Source] | None = None,
    tunnels: Source | None = None,
    uniform: Text | None = None,
    gravity: Text | None = None,
    catalogue: Source | None = None,
    unit: Text | None = None,
    weight: Literal["hops", "length", "inverse-capacity"] | None = None,
    capacity: Text | None = None,
    link_mode: Literal["duplex", "one-way", "shared"] | None = None,
    packet_size: Quantity | None = None,
    loss_model: Literal["fixed-point", "thinned", "independent"] | None = None,
    overflow_via: Text | None = None,
    call_routes: Literal["rerouted", "held"] | None = None,
    minutes_per_erlang: Quantity | None = None,
    delay_model: Literal["kleinrock", "qna"] | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    skip_unsupported: bool = False,
    instance: Text | None = None,
    level: Text | None = None,
    area: Text | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Run the network call by call and packet by packet, and give each figure with its 95%
    interval, the model's value, and a verdict on its target.

    Args:
        network: a network file; a path, or the data itself
        precision (SHARE): stop when each flow's 95% intervals are so narrow (default: 1%)
        time_limit (TIME): then stop with the figures so far, as Ctrl-C does (default: 60 s)
        seed (N): of the random numbers (default: 1)
        threads (N): threads to use (default: all cores)
        hold_distribution (NAME): how the lengths of calls vary [exponential, fixed, lognormal]
        hold_cv2 (CV2): the variability of lognormal holding times (default: 1)
        max_blocking (SHARE): of a call flow, from end to end
        blocking (SHARE): the same as max_blocking
        max_delay (TIME): mean delay on a packet flow's slowest path
        max_utilization (SHARE): of a link
        mean_delay (TIME): over all packets in the network
        max_mean_delay (TIME): the same as mean_delay
        percentile (SHARE): also give the delay that so many of a path's packets stay under
            (default with a target: 99%)
        max_percentile_delay (TIME): of that delay
        max_loss (SHARE): of a flow's packets, in finite buffers
        max_mean_wait (TIME): mean wait of a flow's calls, where they wait
        mean_wait (TIME): the same as max_mean_wait
        max_wait_probability (SHARE): of a flow's calls that wait at all
        wait_probability (SHARE): the same as max_wait_probability
        failure_max_blocking (SHARE): in place of --max-blocking while something has failed
        failure_max_delay (TIME): likewise for --max-delay
        failure_max_utilization (SHARE): likewise for --max-utilization
        class_ (NAME.KEY=VALUE): a target or other key for the flows of one class:
            voice.max_delay=20ms; or a list
        scale (FACTOR): multiply every demand
        down (ID): a link, node or srlg that is out of service in every scenario; or a list
        demands (FILE|DIR): flows in place of the network's own; a folder or several files are
            several matrices; or a list
        statistic (p95|max|mean): one value from samples in time: one matrix in place of many
        nodes (FILE): a table of the nodes, with lat and lon
        links (FILE): a second table of the links, with capacities, lengths, risk groups or
            prices; or a list
        tunnels (FILE): a table of RSVP-TE tunnels, in place of the network's own
        uniform (RATE): make flows: this rate, or load such as 15E, from each node to each other
        gravity (TOTAL): make flows: this total, shared by the capacity attached to their ends
        catalogue (NAME|FILE): modules or trunk spans with their prices, in a table or JSON; the
            examples are ethernet, t1, t1-pri and e1
        unit (UNIT): of bare rates in a file that is not native, such as kb/s; or erlang, for
            calls and trunks (default: the file's, else Mb/s)
        weight (METRIC): set every link's routing weight [hops, length, inverse-capacity]
        capacity (RATE): set every link's capacity, such as 10G or 4x100G
        link_mode (MODE): set every link's mode [duplex, one-way, shared]
        packet_size (SIZE): for every flow that has none of its own (default: 1000 B)
        loss_model (MODEL): how blocking thins a link's load (default: fixed-point)
            [fixed-point, thinned, independent]
        overflow_via (NODE): blocked calls try the shortest path through it
        call_routes (RULE): in a failure calls are rerouted (default), or held to their routes
            [rerouted, held]
        minutes_per_erlang (N): billed for each busy-hour erlang, on every link (default: 7920)
        delay_model (MODEL): Poisson arrivals at each link (default), or bursty ones [kleinrock,
            qna]
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        skip_unsupported: go on without what netdim cannot model in a file, and without its LSPs
        instance (NAME): the instance or VRF to read from a capture of IS-IS or OSPF
        level (N): the level of IS-IS to read (default: both)
        area (ID): the area of OSPF to read (default: all)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-simulate(1).
    """

def erlang_b(
    *,
    load: Quantity | None = None,
    carried: Quantity | None = None,
    calls: Quantity | None = None,
    period: Quantity | None = None,
    hold: Quantity | None = None,
    retry: Quantity | None = None,
    peakedness: Quantity | None = None,
    servers: Quantity | None = None,
    step: Quantity | None = None,
    codec: Text | None = None,
    packet_time: Quantity | None = None,
    link_capacity: Quantity | None = None,
    blocking: Quantity | None = None,
    max_blocking: Quantity | None = None,
    input: Source | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Size a group of trunks, where a call that finds all busy is lost. Give any two of the load,
    the servers and a target, and it finds the third. Give all three, and it judges the target.

    Args:
        load (ERLANGS): offered load: 20, 720CCS
        carried (ERLANGS): or the load that the trunks carry
        calls (N): or the calls offered in a period, with --hold
        period (TIME): in which those calls arrive (1h)
        hold (TIME): mean holding time of a call: 180s, 3min
        retry (SHARE): blocked attempts that are made again (0%)
        peakedness (Z): variance over mean of bursty calls, such as overflow (1)
        servers (N): trunks in the group; may be fractional
        step (N): find servers in multiples of this, such as 24 (1)
        codec (NAME): give the trunks' bandwidth over IP: g711, g729, opus-24
        packet_time (TIME): the speech in one packet of that codec (20ms)
        link_capacity (RATE): in place of --servers, the calls that fit in this: 2M
        blocking (SHARE): most calls that may be lost: 1%
        max_blocking (SHARE): the same as blocking
        input (TABLE): answer each row; columns are named as options
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-erlang(1).
    """

def erlang_c(
    *,
    load: Quantity | None = None,
    calls: Quantity | None = None,
    period: Quantity | None = None,
    hold: Quantity | None = None,
    patience: Quantity | None = None,
    servers: Quantity | None = None,
    step: Quantity | None = None,
    lines: Quantity | None = None,
    shrinkage: Quantity | None = None,
    wait_probability: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    service_level: Quantity | None = None,
    within: Quantity | None = None,
    max_occupancy: Quantity | None = None,
    abandonment: Quantity | None = None,
    max_abandonment: Quantity | None = None,
    blocking: Quantity | None = None,
    max_blocking: Quantity | None = None,
    input: Source | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Size a group of agents, where a call that finds all busy waits. Give any two of the load,
    the servers and a target, and it finds the third. Give all three, and it judges the target.

    Args:
        load (ERLANGS): offered load: 20, 720CCS
        calls (N): or the calls offered in a period, with --hold
        period (TIME): in which those calls arrive (1h)
        hold (TIME): mean holding time of a call: 180s, 3min
        patience (TIME): mean wait after which a caller hangs up (never)
        servers (N): agents in the group; may be fractional
        step (N): find servers in multiples of this, such as 24 (1)
        lines (N): most calls present, answered or waiting (found for --blocking)
        shrinkage (SHARE): paid time that agents are away from calls: 30%
        wait_probability (SHARE): most calls that may have to wait: 10%
        max_wait_probability (SHARE): the same as wait_probability
        mean_wait (TIME): longest mean wait, over all calls
        max_mean_wait (TIME): the same as mean_wait
        service_level (SHARE): fewest calls to be answered --within a time: 80%
        within (TIME): the wait that the service level allows: 20s
        max_occupancy (SHARE): most of their time that agents may be busy: 85%
        abandonment (SHARE): most callers who may hang up, with --patience
        max_abandonment (SHARE): the same as abandonment
        blocking (SHARE): most calls that may be lost: 1%
        max_blocking (SHARE): the same as blocking
        input (TABLE): answer each row; columns are named as options
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-erlang(1).
    """

def erlang_engset(
    *,
    sources: Quantity | None = None,
    load: Quantity | None = None,
    idle_load: Quantity | None = None,
    calls: Quantity | None = None,
    period: Quantity | None = None,
    hold: Quantity | None = None,
    servers: Quantity | None = None,
    step: Quantity | None = None,
    blocking: Quantity | None = None,
    max_blocking: Quantity | None = None,
    input: Source | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Size a group of trunks that a known number of sources share. Give any two of the load, the
    servers and a target, and it finds the third. Give all three, and it judges the target.

    Args:
        sources (N): callers who share the trunks
        load (ERLANGS): offered load: 20, 720CCS
        idle_load (ERLANGS): or the load that one idle source offers
        calls (N): or the calls offered in a period, with --hold
        period (TIME): in which those calls arrive (1h)
        hold (TIME): mean holding time of a call: 180s, 3min
        servers (N): trunks in the group
        step (N): find servers in multiples of this, such as 24 (1)
        blocking (SHARE): most calls that may be lost: 1%
        max_blocking (SHARE): the same as blocking
        input (TABLE): answer each row; columns are named as options
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-erlang(1).
    """

def erlang_multirate(
    *,
    class_: Text | Sequence[Text] | None = None,
    servers: Quantity | None = None,
    step: Quantity | None = None,
    blocking: Quantity | None = None,
    max_blocking: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find each class's blocking on a group of trunks, or the fewest trunks with which every class
    meets a target.

    Args:
        class_ (LOAD:WIDTH[:RESERVE]): erlangs of calls, the trunks that each holds, and those
            it must leave free: 2.5:6; or a list
        servers (N): trunks in the group
        step (N): find servers in multiples of this, such as 24 (1)
        blocking (SHARE): most calls that may be lost: 1%
        max_blocking (SHARE): the same as blocking
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-erlang(1).
    """

def erlang_table(
    *,
    servers: Text | None = None,
    step: Quantity | None = None,
    blocking: Text | None = None,
    max_blocking: Text | None = None,
    wait_probability: Text | None = None,
    max_wait_probability: Text | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Print the most load that each group can be offered, for each target.

    Args:
        servers (LIST): a row for each: 1-24,48,96 (1-50)
        step (N): from one row of a range to the next (1)
        blocking (LIST): a column for each (0.1%,0.5%,1%,2%,5%,10%)
        max_blocking (LIST): the same as blocking
        wait_probability (LIST): or these, for a table of Erlang C
        max_wait_probability (LIST): the same as wait_probability
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-erlang(1).
    """

def queue(
    model: str,
    *,
    arrival_rate: Quantity | None = None,
    service_rate: Quantity | None = None,
    service_time: Quantity | None = None,
    arrival_cv2: Quantity | None = None,
    service_cv2: Quantity | None = None,
    packet_size: Text | None = None,
    rate: Quantity | None = None,
    capacity: Quantity | None = None,
    servers: Quantity | None = None,
    buffer: Quantity | None = None,
    sources: Quantity | None = None,
    blocking: Quantity | None = None,
    max_blocking: Quantity | None = None,
    mean_time: Quantity | None = None,
    max_mean_time: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    max_utilization: Quantity | None = None,
    wait_probability: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    service_level: Quantity | None = None,
    within: Quantity | None = None,
    percentile: Quantity | None = None,
    count: Quantity | None = None,
    states: bool = False,
    at: Quantity | None = None,
    initial: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Solve one queue, or a network of queues. Give a target and leave out the arrivals, the
    service, the servers (M/M/m) or the places (M/M/1/K), and it finds what is left out.

    Args:
        model: a queue in Kendall's notation (M/M/1, M/M/2, M/M/1/10, M/M/24/24, M/M/2/8/8,
            M/M/inf, M/D/1, M/G/1, G/G/1, G/G/4), or a model's name
        arrival_rate (RATE): arrivals a second, or as 14/h
        service_rate (RATE): services a second, by one busy server
        service_time (TIME): or the mean time of one service: 2ms
        arrival_cv2 (CV2): variance over squared mean of the gaps between arrivals (1)
        service_cv2 (CV2): variance over squared mean of the service times (1)
        packet_size (SIZE): the mean, or for G service a mix of SIZE:SHARE: 64:7,576:4,1500:1
        rate (RATE): offered traffic, in place of --arrival-rate: 800M
        capacity (RATE): of one server, in place of --service-rate
        servers (N): the m of M/M/m
        buffer (N): the K of M/M/1/K: places, with those in service
        sources (N): the N of M/M/m/K/N: each has the arrival rate
        blocking (SHARE): most arrivals that may be lost: 0.1%
        max_blocking (SHARE): the same as blocking
        mean_time (TIME): longest mean time, wait and service
        max_mean_time (TIME): the same as mean_time
        mean_wait (TIME): longest mean wait
        max_mean_wait (TIME): the same as mean_wait
        max_utilization (SHARE): most of its time that a server may be busy
        wait_probability (SHARE): most customers that may have to wait
        max_wait_probability (SHARE): the same as wait_probability
        service_level (SHARE): fewest whose service must start --within a time
        within (TIME): give the share who wait no longer than this
        percentile (SHARE): give the wait that this share do not exceed: 99%
        count (N): give the probability of N in the system, and of more
        states: list the state probabilities
        at (TIME): give the state at this time, not in the long run
        initial (N): the number in the system at time 0 (0)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_birth_death(
    *,
    births: Text | None = None,
    deaths: Text | None = None,
    servers: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Solve a finite chain whose rates depend on how many are in the system.

    Args:
        births (RATE,...): from 0 to 1, from 1 to 2, and so on
        deaths (RATE,...): from 1 to 0, from 2 to 1, and so on
        servers (N): those beyond so many are waiting (1)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_little(
    *,
    arrival_rate: Quantity | None = None,
    mean_in_system: Quantity | None = None,
    mean_time: Quantity | None = None,
    max_mean_time: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Give two of the arrival rate, the mean number present and the mean time, and Little's law
    gives the third.

    Args:
        arrival_rate (RATE): arrivals a second, or as 14/h
        mean_in_system (N): mean number present
        mean_time (TIME): mean time that each is present
        max_mean_time (TIME): the same as mean_time
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_poisson(
    *,
    arrival_rate: Quantity | None = None,
    period: Quantity | None = None,
    count: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Give the chance of so many random arrivals in a period, and of more.

    Args:
        arrival_rate (RATE): arrivals a second, or as 14/h
        period (TIME): in which arrivals are counted
        count (N): the number of arrivals that is asked about
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_priority(
    *,
    class_: Text | Sequence[Text] | None = None,
    preempt: Literal["none", "resume", "restart"] | None = None,
    mean_time: Quantity | Sequence[Quantity] | None = None,
    max_mean_time: Quantity | Sequence[Quantity] | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find each class's delay at one server with priorities. With --mean-time, also find how fast
    the server must be.

    Args:
        class_ (RATE:TIME[:CV2]): a class's arrival rate, service time and its cv2 (1); the
            first is served first; or a list
        preempt (HOW): what becomes of a service that a higher class meets [none, resume,
            restart]
        mean_time (TIME): longest mean time: once for all classes, or once for each; or a list
        max_mean_time (TIME): the same as mean_time; or a list
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_shared_buffer(
    *,
    class_: Text | Sequence[Text] | None = None,
    buffer: Quantity | None = None,
    blocking: Quantity | None = None,
    max_blocking: Quantity | None = None,
    count: Quantity | None = None,
    states: bool = False,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the loss of a buffer that several servers share, or the buffer for a loss.

    Args:
        class_ (RATE:TIME): a class's arrival rate, and the mean service time at its server; or
            a list
        buffer (N): places for all classes, with those in service
        blocking (SHARE): most arrivals that may be lost: 0.1%
        max_blocking (SHARE): the same as blocking
        count (N): give the probability of N in the system, and of more
        states: list the state probabilities
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_polling(
    *,
    class_: Text | Sequence[Text] | None = None,
    service_cv2: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the cycle time and the wait of a server that polls queues in turn.

    Args:
        class_ (RATE:TIME:OVERHEAD): a class's arrival rate, service time, and the time that it
            takes to poll it; or a list
        service_cv2 (CV2): variance over squared mean of the service times (1)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_arq(
    *,
    arrival_rate: Quantity | None = None,
    error: Quantity | None = None,
    frame_time: Quantity | None = None,
    retry_time: Quantity | None = None,
    mean_time: Quantity | None = None,
    max_mean_time: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the delay on a line with retransmission, or the most frames for a delay.

    Args:
        arrival_rate (RATE): arrivals a second, or as 14/h
        error (SHARE): tries that fail: 1%
        frame_time (TIME): that a frame holds the line if it gets through at once
        retry_time (TIME): that each failed try adds (the frame time)
        mean_time (TIME): longest mean time, wait and all tries
        max_mean_time (TIME): the same as mean_time
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_window(
    *,
    service_rate: Quantity | None = None,
    service_time: Quantity | None = None,
    service_cv2: Quantity | None = None,
    hops: Quantity | None = None,
    propagation: Quantity | None = None,
    window: Quantity | None = None,
    throughput: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the throughput and delay of a window, or the window for a throughput. With neither,
    find the window with the most throughput for its delay.

    Args:
        service_rate (RATE): services a second, by one busy server
        service_time (TIME): or the mean time of one service: 2ms
        service_cv2 (CV2): variance over squared mean of the service times (1)
        hops (N): equal queues on the path (1)
        propagation (TIME): the rest of the round trip: there and back, with the acknowledgement
            (0)
        window (N): packets that may be unacknowledged
        throughput (RATE): fewest packets a second
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_multiplexing(
    *,
    arrival_rate: Quantity | None = None,
    service_rate: Quantity | None = None,
    service_time: Quantity | None = None,
    service_cv2: Quantity | None = None,
    channels: Quantity | None = None,
    needed: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Compare ways to share one capacity: whole, in channels with one queue, by time division, and
    by dispersity routing. The service is that of the whole capacity.

    Args:
        arrival_rate (RATE): arrivals a second, or as 14/h
        service_rate (RATE): services a second, by one busy server
        service_time (TIME): or the mean time of one service: 2ms
        service_cv2 (CV2): variance over squared mean of the service times (1)
        channels (N): slow channels that the fast one could be divided into
        needed (N): parts that rebuild a dispersed message; the others are redundant (all)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def queue_network(
    file: Source,
    *,
    population: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Solve a network of queues: an open one exactly (Jackson) or from two moments (QNA), and a
    closed one by mean value analysis.

    Args:
        file: the stations and the routes between them, in JSON; a path, or the data itself
        population (N): customers in a closed network, in place of the file's
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-queue(1).
    """

def traffic(
    records: Source | Sequence[Source],
    *,
    blocking: Quantity | None = None,
    max_blocking: Quantity | None = None,
    days: Text | None = None,
    except_days: Text | None = None,
    last: Quantity | None = None,
    timezone: Text | None = None,
    keep_internal: bool = False,
    group_by: Text | Sequence[Text] | None = None,
    map: Source | None = None,
    save: FilePath | None = None,
    by_hour: bool = False,
    site: Text | None = None,
    start: Text | None = None,
    duration: Text | None = None,
    end: Text | None = None,
    date: Text | None = None,
    channel: Text | None = None,
    column: Text | Sequence[Text] | None = None,
    count: Text | None = None,
    hold: Text | None = None,
    period: Quantity | None = None,
    usage: Text | None = None,
    usage_unit: Literal["erlangs", "ccs", "seconds", "minutes", "hours"] | None = None,
    overflow: Text | None = None,
    where: Text | Sequence[Text] | None = None,
    date_format: Text | None = None,
    from_timezone: Text | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the busy hour, the daily profile and the trunks needed. The records of Asterisk,
    FreeSWITCH, CUCM, IP Office and 3CX, and tables with the usual headings, need no options.

    Args:
        records: call records, or counts of calls: files or folders; a path, or the data itself
        blocking (SHARE): find the trunks that lose no more calls than this: 1%
        max_blocking (SHARE): the same as blocking
        days (DAYS): only these: mon-fri, 2026-03-02..2026-03-13
        except_days (DAYS): not these, such as holidays: 2026-12-25
        last (DAYS): only so many days, up to the end of the records
        timezone (ZONE): the clock on which hours are counted: Europe/Paris
        keep_internal: count calls between extensions too
        group_by (COLUMN): a load for each value, or each trunk; twice for from and to; or a
            list
        map (FILE): turn numbers into sites, by a table of prefix and site
        save (FILE): write the loads as flows for netdim size
        by_hour: save a matrix for each hour of the day
        site (NODE): where saved flows start (default: site)
        start (COLUMN): when a call or an interval starts
        duration (COLUMN): how long a call lasts, or a sum: talk+ring
        end (COLUMN): when it ends
        date (COLUMN): the date, if the start has none
        channel (COLUMN): rows that share it and overlap in time are one call
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        count (COLUMN): the calls of each interval
        hold (TIME): their mean holding time, or the column with it
        period (TIME): the length of an interval (default: the step between rows)
        usage (COLUMN): the load that was carried in each interval
        usage_unit (UNIT): if its heading has none [erlangs, ccs, seconds, minutes, hours]
        overflow (COLUMN): the calls that found no trunk
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        date_format (FORMAT): how dates are spelled: %d/%m/%Y
        from_timezone (ZONE): that of times which name none: UTC
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-traffic(1).
    """

def convert(
    network: Network | Source,
    *,
    save: FilePath | None = None,
    to: Literal["json", "csv", "graphml", "sndlib-xml", "sndlib-text", "dot"] | None = None,
    scale: Text | None = None,
    down: Text | Sequence[Text] | None = None,
    demands: Source | Sequence[Source] | None = None,
    statistic: Text | None = None,
    nodes: Source | None = None,
    links: Source | Sequence[Source] | None = None,
    tunnels: Source | None = None,
    uniform: Text | None = None,
    gravity: Text | None = None,
    catalogue: Source | None = None,
    unit: Text | None = None,
    weight: Literal["hops", "length", "inverse-capacity"] | None = None,
    capacity: Text | None = None,
    link_mode: Literal["duplex", "one-way", "shared"] | None = None,
    packet_size: Quantity | None = None,
    loss_model: Literal["fixed-point", "thinned", "independent"] | None = None,
    overflow_via: Text | None = None,
    call_routes: Literal["rerouted", "held"] | None = None,
    minutes_per_erlang: Quantity | None = None,
    delay_model: Literal["kleinrock", "qna"] | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    skip_unsupported: bool = False,
    instance: Text | None = None,
    level: Text | None = None,
    area: Text | None = None,
    max_blocking: Quantity | None = None,
    blocking: Quantity | None = None,
    max_delay: Quantity | None = None,
    max_utilization: Quantity | None = None,
    mean_delay: Quantity | None = None,
    max_mean_delay: Quantity | None = None,
    percentile: Quantity | None = None,
    max_percentile_delay: Quantity | None = None,
    max_loss: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    wait_probability: Quantity | None = None,
    failure_max_blocking: Quantity | None = None,
    failure_max_delay: Quantity | None = None,
    failure_max_utilization: Quantity | None = None,
    class_: Text | Sequence[Text] | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Write a network as native JSON, CSV lists, GraphML, SNDlib or Graphviz, and say what that
    format cannot hold.

    Args:
        network: a network file; a path, or the data itself
        save (FILE): the file to write; its extension names the format
        to (FORMAT): the format, whatever the extension [json, csv, graphml, sndlib-xml,
            sndlib-text, dot]
        scale (FACTOR): multiply every demand
        down (ID): a link, node or srlg that is out of service in every scenario; or a list
        demands (FILE|DIR): flows in place of the network's own; a folder or several files are
            several matrices; or a list
        statistic (p95|max|mean): one value from samples in time: one matrix in place of many
        nodes (FILE): a table of the nodes, with lat and lon
        links (FILE): a second table of the links, with capacities, lengths, risk groups or
            prices; or a list
        tunnels (FILE): a table of RSVP-TE tunnels, in place of the network's own
        uniform (RATE): make flows: this rate, or load such as 15E, from each node to each other
        gravity (TOTAL): make flows: this total, shared by the capacity attached to their ends
        catalogue (NAME|FILE): modules or trunk spans with their prices, in a table or JSON; the
            examples are ethernet, t1, t1-pri and e1
        unit (UNIT): of bare rates in a file that is not native, such as kb/s; or erlang, for
            calls and trunks (default: the file's, else Mb/s)
        weight (METRIC): set every link's routing weight [hops, length, inverse-capacity]
        capacity (RATE): set every link's capacity, such as 10G or 4x100G
        link_mode (MODE): set every link's mode [duplex, one-way, shared]
        packet_size (SIZE): for every flow that has none of its own (default: 1000 B)
        loss_model (MODEL): how blocking thins a link's load (default: fixed-point)
            [fixed-point, thinned, independent]
        overflow_via (NODE): blocked calls try the shortest path through it
        call_routes (RULE): in a failure calls are rerouted (default), or held to their routes
            [rerouted, held]
        minutes_per_erlang (N): billed for each busy-hour erlang, on every link (default: 7920)
        delay_model (MODEL): Poisson arrivals at each link (default), or bursty ones [kleinrock,
            qna]
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        skip_unsupported: go on without what netdim cannot model in a file, and without its LSPs
        instance (NAME): the instance or VRF to read from a capture of IS-IS or OSPF
        level (N): the level of IS-IS to read (default: both)
        area (ID): the area of OSPF to read (default: all)
        max_blocking (SHARE): of a call flow, from end to end
        blocking (SHARE): the same as max_blocking
        max_delay (TIME): mean delay on a packet flow's slowest path
        max_utilization (SHARE): of a link
        mean_delay (TIME): over all packets in the network
        max_mean_delay (TIME): the same as mean_delay
        percentile (SHARE): also give the delay that so many of a path's packets stay under
            (default with a target: 99%)
        max_percentile_delay (TIME): of that delay
        max_loss (SHARE): of a flow's packets, in finite buffers
        max_mean_wait (TIME): mean wait of a flow's calls, where they wait
        mean_wait (TIME): the same as max_mean_wait
        max_wait_probability (SHARE): of a flow's calls that wait at all
        wait_probability (SHARE): the same as max_wait_probability
        failure_max_blocking (SHARE): in place of --max-blocking while something has failed
        failure_max_delay (TIME): likewise for --max-delay
        failure_max_utilization (SHARE): likewise for --max-utilization
        class_ (NAME.KEY=VALUE): a target or other key for the flows of one class:
            voice.max_delay=20ms; or a list
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-convert(1).
    """

def estimate(
    network: Network | Source,
    *,
    loads: Source | Sequence[Source] | None = None,
    load_unit: Text | None = None,
    load_direction: Literal["in", "out"] | None = None,
    totals: Source | None = None,
    bounds: bool = False,
    time_limit: Quantity | None = None,
    save: FilePath | None = None,
    threads: Quantity | None = None,
    scale: Text | None = None,
    down: Text | Sequence[Text] | None = None,
    demands: Source | Sequence[Source] | None = None,
    statistic: Text | None = None,
    nodes: Source | None = None,
    links: Source | Sequence[Source] | None = None,
    tunnels: Source | None = None,
    uniform: Text | None = None,
    gravity: Text | None = None,
    catalogue: Source | None = None,
    unit: Text | None = None,
    weight: Literal["hops", "length", "inverse-capacity"] | None = None,
    capacity: Text | None = None,
    link_mode: Literal["duplex", "one-way", "shared"] | None = None,
    packet_size: Quantity | None = None,
    loss_model: Literal["fixed-point", "thinned", "independent"] | None = None,
    overflow_via: Text | None = None,
    call_routes: Literal["rerouted", "held"] | None = None,
    minutes_per_erlang: Quantity | None = None,
    delay_model: Literal["kleinrock", "qna"] | None = None,
    column: Text | Sequence[Text] | None = None,
    where: Text | Sequence[Text] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: Text | None = None,
    skip_unsupported: bool = False,
    instance: Text | None = None,
    level: Text | None = None,
    area: Text | None = None,
    max_blocking: Quantity | None = None,
    blocking: Quantity | None = None,
    max_delay: Quantity | None = None,
    max_utilization: Quantity | None = None,
    mean_delay: Quantity | None = None,
    max_mean_delay: Quantity | None = None,
    percentile: Quantity | None = None,
    max_percentile_delay: Quantity | None = None,
    max_loss: Quantity | None = None,
    max_mean_wait: Quantity | None = None,
    mean_wait: Quantity | None = None,
    max_wait_probability: Quantity | None = None,
    wait_probability: Quantity | None = None,
    failure_max_blocking: Quantity | None = None,
    failure_max_delay: Quantity | None = None,
    failure_max_utilization: Quantity | None = None,
    class_: Text | Sequence[Text] | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Find the flows that explain the measured loads, say how sure each is, and name the counters
    that no traffic could explain.

    Args:
        network: a network file; a path, or the data itself
        loads (FILE|DIR): the measured load of each link each way, or a monitoring system's
            export of interfaces; or a list
        load_unit (UNIT): of their bare numbers: b/s, B/s or the like, counter or counter32
        load_direction (WAY): of series that do not say [in, out]
        totals (FILE): what each node's customers sent and received
        bounds: find the least and the most that each flow can be
        time_limit (TIME): for the bounds, which Ctrl-C also ends (default: 60 s)
        save (FILE): write the network as JSON, with its sizes, and the targets, models, weights
            and demands in force
        threads (N): threads to use (default: all cores)
        scale (FACTOR): multiply every demand
        down (ID): a link, node or srlg that is out of service in every scenario; or a list
        demands (FILE|DIR): flows in place of the network's own; a folder or several files are
            several matrices; or a list
        statistic (p95|max|mean): one value from samples in time: one matrix in place of many
        nodes (FILE): a table of the nodes, with lat and lon
        links (FILE): a second table of the links, with capacities, lengths, risk groups or
            prices; or a list
        tunnels (FILE): a table of RSVP-TE tunnels, in place of the network's own
        uniform (RATE): make flows: this rate, or load such as 15E, from each node to each other
        gravity (TOTAL): make flows: this total, shared by the capacity attached to their ends
        catalogue (NAME|FILE): modules or trunk spans with their prices, in a table or JSON; the
            examples are ethernet, t1, t1-pri and e1
        unit (UNIT): of bare rates in a file that is not native, such as kb/s; or erlang, for
            calls and trunks (default: the file's, else Mb/s)
        weight (METRIC): set every link's routing weight [hops, length, inverse-capacity]
        capacity (RATE): set every link's capacity, such as 10G or 4x100G
        link_mode (MODE): set every link's mode [duplex, one-way, shared]
        packet_size (SIZE): for every flow that has none of its own (default: 1000 B)
        loss_model (MODEL): how blocking thins a link's load (default: fixed-point)
            [fixed-point, thinned, independent]
        overflow_via (NODE): blocked calls try the shortest path through it
        call_routes (RULE): in a failure calls are rerouted (default), or held to their routes
            [rerouted, held]
        minutes_per_erlang (N): billed for each busy-hour erlang, on every link (default: 7920)
        delay_model (MODEL): Poisson arrivals at each link (default), or bursty ones [kleinrock,
            qna]
        column (KEY=HEADING): the column of a table that gives a key: capacity=Size; or a list
        where (COLUMN=VALUE): read only these rows of a table; also COLUMN!=VALUE; or a list
        decimal (MARK): the decimal mark in tables (default: as their numbers show) [point,
            comma]
        sheet (NAME): the sheet of a workbook to read
        skip_unsupported: go on without what netdim cannot model in a file, and without its LSPs
        instance (NAME): the instance or VRF to read from a capture of IS-IS or OSPF
        level (N): the level of IS-IS to read (default: both)
        area (ID): the area of OSPF to read (default: all)
        max_blocking (SHARE): of a call flow, from end to end
        blocking (SHARE): the same as max_blocking
        max_delay (TIME): mean delay on a packet flow's slowest path
        max_utilization (SHARE): of a link
        mean_delay (TIME): over all packets in the network
        max_mean_delay (TIME): the same as mean_delay
        percentile (SHARE): also give the delay that so many of a path's packets stay under
            (default with a target: 99%)
        max_percentile_delay (TIME): of that delay
        max_loss (SHARE): of a flow's packets, in finite buffers
        max_mean_wait (TIME): mean wait of a flow's calls, where they wait
        mean_wait (TIME): the same as max_mean_wait
        max_wait_probability (SHARE): of a flow's calls that wait at all
        wait_probability (SHARE): the same as max_wait_probability
        failure_max_blocking (SHARE): in place of --max-blocking while something has failed
        failure_max_delay (TIME): likewise for --max-delay
        failure_max_utilization (SHARE): likewise for --max-utilization
        class_ (NAME.KEY=VALUE): a target or other key for the flows of one class:
            voice.max_delay=20ms; or a list
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-estimate(1).
    """

def batch(
    study: Source,
    *,
    out: FilePath | None = None,
    shard: Text | None = None,
    threads: Quantity | None = None,
    format: Literal["text", "json", "csv", "html", "xlsx"] | None = None,
    output: FilePath | None = None,
    summary: bool = False,
    table: Text | None = None,
    raise_limits: Quantity | None = None,
    progress: Progress | None = None,
) -> Result:
    """Run the jobs of a study in parallel, and gather their summaries in one table. The exit
    status is the worst of theirs.

    Args:
        study: a study file; a path, or the data itself
        out (DIR): keep each job's result here, and rerun only what is missing or changed
        shard (I/N): run only part I of N; without it, gather the parts
        threads (N): threads to use (default: all cores)
        format (FORMAT): of the result; by default as the name of --output ends, else text
            [text, json, csv, html, xlsx]
        output (FILE): write the result to a file
        summary: leave the tables out
        table (NAME): show this table alone, and whole
        raise_limits (FACTOR): multiply the limits on the size of input files
        progress: is given the share done and a text; returns False to stop

    See netdim-batch(1).
    """
