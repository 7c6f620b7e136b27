"""The equations of the methods, in LaTeX, under the keys of the sentences that they follow.

A name after $ is a symbol of the catalogue, or a constant of the seeds. macros/formulas.sql does the arithmetic.
"""

import re
from string import Template

from proxfert.publish.document import Equation
from proxfert.publish.voice import Voice

_PRODUCT = r"$TFR = C_m \times C_c \times C_a \times C_i"
_EQUATIONS = {
    "product": rf"{_PRODUCT} \times $TF",
    "product_with_sterility": rf"{_PRODUCT} \times C_s \times $TF",
    "exposure.bongaarts_1978": r"C_m = \frac{\sum f(a)}{\sum f(a) / m(a)}",
    "exposure.bongaarts_2015": r"C_m = \frac{\sum f(a)}{\sum f(a) / x(a)}",
    "contraception.bongaarts_1978": r"C_c = 1 - 1.08 \times u \times e",
    "contraception.bongaarts_2015": r"C_c(a) = 1 - r(a) \times u(a) \times e(a)",
    "contraception.stover_1998": r"C_c = 1 - u \times e",
    "abortion.bongaarts_1978": r"C_a = \frac{$TFR}{$TFR + 0.4 \times (1 + u) \times $TAR}",
    "abortion.bongaarts_2015": r"C_a = \frac{$TFR}{$TFR + 14 \times $TAR / (18.5 + i)}",
    "abortion.stover_1998": r"C_a = \frac{$TFR}{$TFR + 0.4 \times (1 + u \times e) \times $TAR}",
    "rate.westoff": r"$TAR = 2.94 - 0.033 \times M - 0.252 \times $TFR + 0.091 \times S",
    "postpartum": r"C_i = \frac{20}{18.5 + i}",
    "postpartum_mix": r"C_i = b \times \frac{20}{18.5 + i} + 1 - b",
    "months.breastfeeding": r"i = 1.753 \times \exp(0.1396 \times B - 0.001872 \times B^{2})",
    "effectiveness": r"e = 1 - 7.5 \times (1 - {(1 - F)}^{1/12})",
    "scheme.log_mean": r"\frac{$TFR_{2} - $TFR_{1}}{\ln($TFR_{2} / $TFR_{1})} \times \ln(C_{2} / C_{1})",
    "scheme.bongaarts_potter": r"$TFR_{1} \times (C_{2} / C_{1} - 1)",
    "small_areas": r"M + \frac{A}{A + v} \times (y - M)",
    "targets": r"u = \frac{1 - C_c \times T / $TFR}{1.08 \times e}",
    "plans": r"\frac{$added_use_factor \times q \times n \times e}{C_c}",
}


def after(key: str, say: Voice) -> list[Equation]:
    """The equation of a sentence, if it has one."""
    if key not in _EQUATIONS:
        return []
    symbols = {name: rf"\text{{{say(f'symbol.{name}')}}}" for name in ("TFR", "TF", "TAR")}
    template = Template(_EQUATIONS[key].replace("$TFR_", "${TFR}_"))
    latex = template.substitute(say.constants | symbols)
    mark = say.words.decimal_mark
    if mark != ".":  # As text, since a formula has a space after a comma.
        latex = re.sub(r"(\d+)\.(\d+)", rf"\\text{{\1{mark}\2}}", latex)
    return [Equation(latex)]
