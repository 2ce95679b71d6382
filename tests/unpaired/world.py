"""A small model-written world, told independently in English and in Spanish.

Each noun keeps its own company of adjectives, verbs and other nouns, so contexts identify it.
"""

import random

from corpus.analysis import analyse_new
from corpus.document import Document
from corpus.progress import silent
from corpus.seeds.project import Seeds
from corpus.store import Store, documents, seeds
from corpus.workers import Workers
from lexicon.unpaired import asking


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


def add_text(store, name, count, noun=None):
    for side, lang in enumerate(store.languages):
        chance = random.Random(name + lang)
        texts = (" ".join(sentence(chance, noun)[side] for _ in range(5)) for _ in range(count))
        documents.add(store, (Document(f"{name}{n}", lang, text) for n, text in enumerate(texts)))
    analyse_new(store, Workers(1), silent)


def project(folder, entries=ENTRIES, count=100):
    store = Store.create(folder / "yakugo.db", ("en", "es"))
    seeds.add(store, "seed.tsv", entries)
    add_text(store, "text", count)
    return store


def ask(store, phrases, method="ranker", lang="en", options=None, parallel=None):
    known = Seeds.load(store, False)
    return asking.answer(
        store, known, Workers(1), lambda: parallel, lang, phrases, method, silent, options
    )
