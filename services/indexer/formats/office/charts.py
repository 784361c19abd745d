"""A chart's values as it shows them. It stores 25% as 0.25, and a date as a number of days."""

from contextlib import suppress

from lxml import etree

from services.indexer.formats.office.packages import Parts, parse_xml
from services.indexer.formats.tables.sheets.number_formats import shown_number


def prepare_charts(parts: Parts) -> None:
    for name, content in parts.items():
        if "/charts/" not in name or b"numCache" not in content:
            continue
        chart = parse_xml(content)
        for values in chart.iter("{*}numCache"):
            code = values.findtext("{*}formatCode")
            for value in values.iterfind("{*}pt/{*}v"):
                with suppress(TypeError, ValueError, OverflowError):
                    value.text = shown_number(float(value.text), code)
        parts[name] = etree.tostring(chart)
