"""The instructor's pages name a page, and not a command, for a job that a page does."""

from tests.web.visits import answer_file, text_of

HW = "/teach/a/hw1"


def assert_told(page, words):
    assert words in text_of(page)
    assert "`" not in text_of(page)
    assert "autograde " not in text_of(page)


def test_before_the_sheets_are_issued(served):
    service = served(build=False)
    instructor, fix = service.instructor(), "Issue or update the sheets under Progress."
    assert_told(instructor.get(f"{HW}/report", 409), fix)
    assert_told(instructor.post(f"{HW}/export", {"target": "csv"}, 422), fix)
    assert_told(instructor.post(f"{HW}/students/1/decide", {"part": "1a", "score": "1"}), fix)
    job = instructor.post(f"{HW}/grade", file=("s1.json", answer_file({"1a": "9"})))
    assert_told(service.finish(instructor, job), fix)


def test_with_answers_to_settle(served):
    service = served()
    instructor = service.instructor()
    content = answer_file({"1a": "9,000 N", "1c": "F*("}, "s1")
    job = instructor.post(f"{HW}/grade", file=("s1.json", content))
    assert_told(service.finish(instructor, job), "Settle it under To mark.")
    report = instructor.get(f"{HW}/report")
    assert_told(report, "Settle these under To mark.")
    assert_told(report, "open the student under Progress")


def test_with_marks_that_are_out_of_date(served):
    service = served()
    service.student().check({"1a": "27", "1d": "Because."})
    service.room.edit("questions/gate.py", "return w * h", "return 3 * w * h")
    instructor = service.instructor()
    assert_told(instructor.post(f"{HW}/export", {"target": "csv"}), "Regrade under Progress, and")
    form = instructor.form(f"{HW}/review") | {"score-1-1d": "1"}
    assert_told(instructor.post(f"{HW}/review", form, 422), "Regrade under Progress first.")


def test_with_a_question_that_is_not_there(served):
    instructor = served(questions='"zzzz"', build=False).instructor()
    assert_told(instructor.get("/teach"), "The Questions page lists them.")
