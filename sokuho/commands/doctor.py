from typing import Annotated

import typer

app = typer.Typer(add_completion=False)


@app.command()
def doctor(as_json: Annotated[bool, typer.Option("--json", help="For scripts.")] = False) -> None:
    """Check the set-up, changing and sending nothing. The exit status is 1 on a failure."""
    from sokuho.operations.diagnosis import diagnose
    from sokuho.operations.findings import Verdict
    from sokuho.output import print_json, printable
    from sokuho.settings import load_settings

    findings = diagnose(load_settings())
    failures, warnings = (
        sum(finding.verdict is verdict for finding in findings)
        for verdict in (Verdict.FAILURE, Verdict.WARNING)
    )
    if as_json:
        checks = [{"check": f.check, "status": f.verdict, "detail": f.detail} for f in findings]
        print_json(
            {"ok": not failures, "failures": failures, "warnings": warnings, "checks": checks}
        )
    else:
        for finding in findings:
            print(f"[{finding.verdict.label}] {finding.check:<11} {printable(finding.detail)}")
        print(f"異常{failures}件、注意{warnings}件")
    raise typer.Exit(1 if failures else 0)
