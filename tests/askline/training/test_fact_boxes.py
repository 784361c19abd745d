from askline.training.fact_boxes import facts_in


def test_a_flattened_box_gives_the_values_of_a_life_and_not_its_other_fields():
    box = (
        "Ada Byrne Born: 4 May 1801 Limerick, Ireland Died June 9, 1870 (aged 69) Cork "
        "Successor Hugh Pym Occupation(s): surveyor Website byrne.example"
    )
    assert list(facts_in(box)) == [
        "4 May 1801",
        "Limerick, Ireland",
        "June 9, 1870",
        "Cork",
        "surveyor",
    ]
