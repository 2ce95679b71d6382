-- Folding now also drops variation selectors, and unifies wave dashes and radicals.
UPDATE seeds SET source_form = fold(source), target_form = fold(target)
WHERE source_form != fold(source) OR target_form != fold(target);
UPDATE decisions SET source_form = fold(source), target_form = fold(target)
WHERE source_form != fold(source) OR target_form != fold(target);
