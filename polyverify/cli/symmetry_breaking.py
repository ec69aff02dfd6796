"""break-symmetry."""

import json
from argparse import Namespace

import polyverify
from polyverify.cli.inputs import polyhedron_in
from polyverify.cli.options import CERTIFICATE, READING, Commands
from polyverify.cli.replies import Reply, require_output, save_evidence


def declare(commands: Commands) -> None:
    command = commands.add(
        break_symmetry,
        "add rows that sort a model's interchangeable columns",
        "MODEL",
        f"--all-integer --proof {READING}",
        output="write the new model: .lp or .mps",
        needs_output=True,
    )
    for option, choices, summary in (
        ("--form", ["auto", "columns", "compact", "flow"], "the rows to add"),
        ("--order", ["auto", "linked", "weight", "model"], "the order of a matrix's rows"),
    ):
        command.add_argument(option, choices=choices, default="auto", type=str.lower, help=summary)
    command.add_argument(
        "--matrix",
        nargs="+",
        metavar="NAMES",
        help="sort this matrix alone: a stem (x), a pattern (x_{i}_{j}), or its rows ('a b; c d')",
    )
    command.add_argument("--certificate", metavar="CERT", help=CERTIFICATE)


def break_symmetry(a: Namespace) -> Reply:
    from polyverify.certificates.document import PROOF_ENDINGS, SAVED_ENDINGS
    from polyverify.paper.breaking.result import MODEL_ENDINGS

    require_output(a.output, MODEL_ENDINGS, a.model)
    require_output(a.certificate, SAVED_ENDINGS, a.model, a.output)
    require_output(None if a.proof == "-" else a.proof, PROOF_ENDINGS, a.model, a.output, a.certificate)
    model = polyhedron_in(a.model, a, relaxed=False)
    result = polyverify.break_symmetry(
        model, matrix=a.matrix and " ".join(a.matrix), form=a.form, order=a.order
    )
    proof = save_evidence(Namespace(output=a.certificate, proof=a.proof), result.certificate)
    result.save(a.output)
    return Reply(
        lambda: [repr(result), f"wrote {a.output}", *proof],
        lambda: [json.dumps(result.to_json() | {"output": a.output})],
    )
