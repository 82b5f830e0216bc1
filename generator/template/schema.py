"""The tables of a template file."""

from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from engine.errors import InvalidError
from engine.schema import SymbolName
from engine.validation import Expression, Table, pair
from generator.template.fields import Condition, Finite, Share, Texts, UnitField
from generator.template.parameters import Parameter

FORMAT = 1
MAX_PARAMETERS = 60
MAX_QUESTIONS = 100

MethodName = Literal[
    "bars", "force", "slope-deflection", "stiffness", "symmetry", "flexibility", "stiffness-full"
]
Mistake = Literal[
    "follow-through",
    "sign",
    "power-of-ten",
    "rounding",
    "load-omitted",
    "load-reversed",
    "spring-ignored",
    "hinge-ignored",
    "fixed-end-case",
    "sine-cosine",
    "wrong-dimension",
    "missing-term",
]
Kind = Literal["number", "formula", "choice", "diagram"]
Points = Annotated[Decimal, Field(ge=0, le=1000, decimal_places=3)]


class QuestionSpec(Table):
    id: Annotated[str, Field(pattern=r"^[\w{}.-]{1,40}$")]
    ask: Annotated[str, Field(max_length=200)]
    case: str | None = None
    kind: Kind | None = None
    text: Texts | None = None
    points: Points = Decimal(1)
    unit: UnitField | None = None
    per: Expression | None = None
    rel_tol: Annotated[Finite, Field(ge=0, lt=1)] = 0.01
    abs_tol: Annotated[Finite, Field(ge=0)] = 0.0
    require_unit: bool = False
    magnitude: Annotated[tuple[Finite, Finite], BeforeValidator(pair("[least, most]"))] | None = (
        None
    )
    when: Condition | None = None


class Setting(Table):
    """What a variant needs to know beside its model, to be drawn and worked."""

    axes: Literal["y-up", "z-down"] = "y-up"
    symbolic: bool = False
    endless: bool = False
    live_load: str | None = None
    methods: tuple[MethodName, ...] = ()
    redundants: tuple[str, ...] = ()
    credit: dict[Mistake, Share] = Field(default_factory=dict)


class TemplateSpec(Setting):
    format: int = FORMAT
    title: Texts
    topics: tuple[Annotated[str, Field(max_length=40)], ...] = ()
    statement: Texts
    mirror: Literal[True, False, "always"] = False
    conditions: Annotated[tuple[Condition, ...], Field(max_length=100)] = ()
    parameters: Annotated[dict[SymbolName, Parameter], Field(max_length=MAX_PARAMETERS)] = Field(
        default_factory=dict
    )
    model: dict[str, Any] | None = None
    questions: Annotated[tuple[QuestionSpec, ...], Field(max_length=MAX_QUESTIONS)] = ()
    family: dict[str, Any] | None = None

    @model_validator(mode="before")
    @classmethod
    def _readable_format(cls, data: Any) -> Any:
        version = data.get("format", FORMAT) if isinstance(data, dict) else FORMAT
        if version != FORMAT:
            cause = f"this Loadcase reads format {FORMAT}, not {version!r:.20}. Upgrade Loadcase."
            raise ValueError(InvalidError(cause, "format"))
        return data

    @model_validator(mode="after")
    def _model_or_family(self) -> Self:
        for key, content in ("model", self.model), ("questions", self.questions):
            if self.family is None and not content:
                raise ValueError(InvalidError("this key is missing.", key))
            if self.family is not None and content:
                raise ValueError(InvalidError("a family draws this itself. Remove it.", key))
        if self.model and "symbols" in self.model:
            cause = "a template's symbols are its [parameters]. Move them there."
            raise ValueError(InvalidError(cause, "model.symbols"))
        if "pi" in self.parameters:
            raise ValueError(InvalidError("pi is the constant π. Rename it.", "parameters.pi"))
        return self

    def setting(self) -> Setting:
        return Setting(**{key: getattr(self, key) for key in Setting.model_fields})
