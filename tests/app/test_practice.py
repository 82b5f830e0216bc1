import pytest

from app.web import create_app
from tests.support import ROOT
from tests.templates import LIBRARY, right_answers, variant_of

BAR = "/practice/stepped-bar-misfit/4"


@pytest.fixture
def client():
    return create_app().test_client()


def test_the_gallery_shows_every_template_with_its_figure(client):
    page = client.get("/").text
    assert page.count("<svg") == len(LIBRARY)
    assert all(f'href="/practice/{template_id}"' in page for template_id in LIBRARY)


@pytest.mark.parametrize("template_id", LIBRARY)
def test_every_template_can_be_answered(client, template_id):
    variant = variant_of(template_id, 2)
    page = client.post(f"/practice/{template_id}/2", data=right_answers(variant)).text
    assert "{0:g} of {0:g} points".format(float(variant.max_score)) in page


def test_new_variants_differ(client):
    assert len({client.get("/practice/heated-truss").location for _ in range(5)}) > 1


def test_what_was_typed_comes_back_as_text(client):
    page = client.post(BAR, data={"N": '"><script>'}).text
    assert 'value="&#34;&gt;&lt;script&gt;"' in page


def test_the_key_is_not_in_the_page(client):
    key = variant_of("stepped-bar-misfit", 4).questions[0].answer
    assert f"{abs(key):.10g}"[:6] not in client.post(BAR, data={"N": "1"}).text


def test_the_language_follows_the_browser_and_then_the_choice(client):
    german = {"Accept-Language": "de-CH,en;q=0.5"}
    assert "Gegeben" in client.get(BAR, headers=german).text
    client.get(f"{BAR}?lang=en")
    assert "Given" in client.get(BAR, headers=german).text


@pytest.mark.parametrize(
    "path", ["/practice/absent", "/practice/pyproject.toml/1", f"/practice/heated-truss/{2**70}"]
)
def test_what_is_not_there_is_not_found(client, path):
    response = client.get(path)
    assert response.status_code == 404
    assert "no such page" in response.text


@pytest.mark.parametrize("document", ["worksheet", "solution"])
def test_the_pdfs_are_served(client, pdf_tools, document):
    assert client.get(f"{BAR}/{document}.pdf").data.startswith(b"%PDF")


def test_own_templates_join_the_gallery(tmp_path):
    (tmp_path / "templates").mkdir()
    text = (ROOT / "templates/bars/heated-truss.toml").read_text("utf-8")
    (tmp_path / "templates/mine.toml").write_text(text.replace("Truss with", "Mine with"), "utf-8")
    assert "Mine with a heated bar" in create_app(tmp_path).test_client().get("/").text
