"""A small model-written world, told independently in English and in Spanish.

Each noun keeps its own company of adjectives, verbs and other nouns, so contexts identify it.
"""

import random

from corpus.document import Document
from corpus.store import documents, seeds
from tests.news.velmora import add, store_of
from yakugo import Project


def _pairs(text):
    return [tuple(pair.split("/")) for pair in text.split()]


UNLISTED = _pairs("dog/perro book/libro cheese/queso tree/árbol")
NOUNS = UNLISTED + _pairs(
    "horse/caballo king/rey ship/barco garden/jardín market/mercado bridge/puente river/río "
    "boy/niño hat/sombrero clock/reloj forest/bosque soldier/soldado doctor/médico car/coche "
    "museum/museo hospital/hospital president/presidente train/tren"
)
ADJECTIVES = _pairs(
    "old/viejo new/nuevo small/pequeño red/rojo black/negro heavy/pesado strange/extraño "
    "famous/famoso dirty/sucio cheap/barato yellow/amarillo beautiful/hermoso"
)
# The dictionary forms, then the forms in the text.
VERBS = _pairs(
    "buy/comprar/bought/compró sell/vender/sold/vendió find/encontrar/found/encontró "
    "lose/perder/lost/perdió visit/visitar/visited/visitó break/romper/broke/rompió "
    "forget/olvidar/forgot/olvidó follow/seguir/followed/siguió "
    "destroy/destruir/destroyed/destruyó choose/elegir/chose/eligió"
)
ENTRIES = NOUNS[len(UNLISTED) :] + ADJECTIVES + [verb[:2] for verb in VERBS]


def sentence(chance, noun=None):
    """In both languages."""
    noun = noun or chance.choice(NOUNS)
    habits = random.Random(noun[0])
    adjective, verb, thing, owner = (
        chance.choice(habits.sample(words, 2)) for words in (ADJECTIVES, VERBS, NOUNS, NOUNS)
    )
    return (
        f"The {adjective[0]} {noun[0]} {verb[2]} the {thing[0]} of the {owner[0]}.",
        f"El {noun[1]} {adjective[1]} {verb[3]} el {thing[1]} del {owner[1]}.",
    )


def stories(name, count, noun=None):
    found = []
    for side, lang in enumerate(("en", "es")):
        chance = random.Random(name + lang)
        texts = (" ".join(sentence(chance, noun)[side] for _ in range(5)) for _ in range(count))
        found += [Document(f"{name}{n + side * count}", lang, text) for n, text in enumerate(texts)]
    return found


def configure(project, tables):
    """With so few words, any two stories would look like translations of each other."""
    top = "languages = ['en', 'es']\npairing.translations = false"
    (project.folder / "yakugo.toml").write_text(f"{top}\n{tables}")


def world(folder, entries=ENTRIES, articles=None, memory=(), settings=""):
    project = Project.create(folder, ("en", "es"))
    configure(project, settings)
    with store_of(project) as store:
        seeds.add(store, "seed.tsv", entries)
        documents.add_parallel(store, memory, "memory.tsv")
    add(project, articles or stories("text", 100))
    project.update()
    return project
