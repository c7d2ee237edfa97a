"""Bringing an LMS's learners into the class.

The instructor's roster is never written to. Those whom it lacks go into a second file, which
every command reads with it.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from autograde.course.assignment import digest
from autograde.course.enrolment import LMS_ROSTER, Finder, enrol
from autograde.course.facts import Student
from autograde.course.online.jobs import Call, job
from autograde.course.online.lti import marks
from autograde.course.online.lti.claims import User, read_member
from autograde.course.online.lti.matching import match
from autograde.course.online.lti.store import Context, Member, Store
from autograde.course.online.site import Site
from autograde.errors import AutogradeError
from autograde.exchange import Person, read_roster, reconcile, write_csv
from autograde.exchange.people import describe, loose_key

SYNC = "lti-roster"


def as_user(member: Member) -> User:
    return User(member.subject, "student", member.name, member.email, member.number)


def student_for(site: Site, context: Context, user: User) -> Student | None:
    """None while they wait for the instructor, or are not in the class."""
    with site.records.reading() as ledger:
        member = Store(ledger).members.find(context=context.id, subject=user.subject)
        student = ledger.student(member.student) if member and member.student else None
    if student and member and member.active:
        return student
    with site.course.lock("editing"):
        _admit(site, context, [user], former_too=False)
    with site.records.reading() as ledger:
        (member,) = Store(ledger).members.all(context=context.id, subject=user.subject)
        return ledger.student(member.student) if member.student else None


@job(SYNC, tries=5)
def _sync(call: Call) -> dict[str, Any]:
    return sync(call.site, call.arguments["context"])


def sync(site: Site, context_id: int) -> dict[str, Any]:
    """Nothing changes unless the whole list has come. Gives a summary, and problems."""
    from autograde.course.online.lti.connection import Connection

    with site.records.reading() as ledger:
        context = Store(ledger).contexts.get(context_id)
        platform = Store(ledger).platforms.get(context.platform)
    if not (context.connected and context.members_url):
        raise AutogradeError(
            f"{context.title} does not share its class list. Connect it, allow the names and "
            "roles service in the LMS, and open one of its links again."
        )
    with Connection(site, platform) as connection:
        listed = connection.members(context.members_url)
    active = (read_member(m) for m in listed if (m.get("status") or "Active") == "Active")
    users = {user.subject: user for user in active if user.subject and user.role == "student"}
    if not users:
        raise AutogradeError(f"{context.title} lists no active students, so nothing was changed.")
    with site.course.lock("editing"):
        before = _enrolled(site)
        _admit(site, context, list(users.values()), former_too=True)
        gone = _mark_gone(site, context, users)
        _rewrite_lms_roster(site, [], gone)
        after = _enrolled(site)
    with site.records.reading() as ledger:
        members = Store(ledger).members.all(context=context.id, active=True)
    problems = [
        f"{as_user(each)} waits to be matched. {each.trouble}" for each in members if each.trouble
    ]
    problems += [
        f"{describe(after[key].person)} has left the LMS's course, and stays in the class until "
        f"you take them out of {site.course.settings.roster}."
        for key in sorted(gone & after.keys())
    ]
    joined, left = len(after.keys() - before.keys()), len(before.keys() - after.keys())
    summary = f"Students in {context.title}: {len(users)}. Joined: {joined}. Left: {left}."
    return {"summary": summary, "problems": problems}


def settle(site: Site, member_id: int, called: str | None) -> Student:
    """The instructor's word: this learner is the student so `called` or, with None, is new."""
    with site.course.lock("editing"):
        enrolled = _enrolled(site)
        with site.records.reading() as ledger:
            store, everyone = Store(ledger), ledger.students(former_too=True)
            member = store.members.find(id=member_id)
            if member is None:
                raise AutogradeError(f"There is no LMS account number {member_id}. See the list.")
            accounts = _accounts(store, store.contexts.get(member.context))
        if called is not None:
            student = Finder(list(enrolled.values()))(called)
        else:
            earlier = [each.person for each in everyone if each.key == member.student]
            (student,) = _join(site, earlier or _newcomers([as_user(member)], everyone))
        with site.records.writing() as ledger:
            members = Store(ledger).members
            for each in accounts:
                if each.subject == member.subject:
                    members.change({"id": each.id}, student=student.key, trouble="")
                elif each.student == student.key:  # one account for one student
                    id = student.person.id
                    trouble = f"{id} is now another account. This one may still hold their marks."
                    members.change({"id": each.id}, student=None, trouble=trouble)
            marks.send_soon(ledger)
    return student


def _admit(site: Site, context: Context, users: Sequence[User], *, former_too: bool) -> None:
    """A match, once made, stands whatever the LMS later says of a number or an email."""
    enrolled = _enrolled(site)
    with site.records.reading() as ledger:
        everyone = {student.key: student for student in ledger.students(former_too=True)}
        known = {m.subject: m.student for m in _accounts(Store(ledger), context) if m.student}
    unknown = [user for user in users if user.subject not in known]
    matches = match(unknown, list(everyone.values()), set(known.values()))
    troubles, new = {}, []
    for user, found in zip(unknown, matches, strict=True):
        if found.student:
            known[user.subject] = found.student.key
        elif found.doubt:
            troubles[user.subject] = found.doubt
        else:
            new.append(user)
    former = {u.subject: everyone[known[u.subject]].person for u in users if u.subject in known}
    former = {subject: each for subject, each in former.items() if known[subject] not in enrolled}
    joining = dict(
        zip((user.subject for user in new), _newcomers(new, everyone.values()), strict=True)
    )
    if former_too:
        joining |= former
    else:
        troubles |= {s: f"{describe(each)} has left the roster." for s, each in former.items()}
    for subject, student in zip(joining, _join(site, list(joining.values())), strict=True):
        known[subject] = student.key
    with site.records.writing() as ledger:
        members = Store(ledger).members
        for user in users:
            members.put(
                {"context": context.id, "subject": user.subject},
                name=user.name,
                email=user.email,
                number=user.number,
                active=True,
                student=known.get(user.subject),
                trouble=troubles.get(user.subject, ""),
            )
        marks.send_soon(ledger)


def _accounts(store: Store, context: Context) -> list[Member]:
    """A person has one account in all the courses of a platform."""
    contexts = store.contexts.all(platform=context.platform)
    return [member for each in contexts for member in store.members.all(context=each.id)]


def _mark_gone(site: Site, context: Context, present: Collection[str]) -> set[int]:
    """Gives the keys of those who were in this course of the LMS, and are now in none."""
    with site.records.writing() as ledger:
        members = Store(ledger).members
        absent = [each for each in members.all(context=context.id) if each.subject not in present]
        for each in absent:
            members.change({"id": each.id}, active=False)
        elsewhere = {each.student for each in members.all(active=True)}
    return {each.student for each in absent if each.student and each.student not in elsewhere}


def _newcomers(users: Sequence[User], everyone: Collection[Student]) -> list[Person]:
    """With nothing by which a roster would take them for someone whom the course knows."""
    known = [student.person for student in everyone]
    used = {loose_key(text) for each in known for text in (each.id, *each.identifiers.values())} | {
        loose_key(each.email) for each in known if each.email
    }
    people = []
    for user in users:
        email = "" if loose_key(user.email) in used else user.email
        ids = (text for text in (user.number, email) if re.fullmatch(r"\w[\w.@+/-]*", text))
        id = next((text for text in ids if loose_key(text) not in used), _stand_in_id(user))
        people.append(Person(id, user.name, email))
    confused = {*reconcile(known, people)[0], *reconcile(people, known)[0].values()}
    return [
        replace(person, id=_stand_in_id(user), email="") if person.id in confused else person
        for user, person in zip(users, people, strict=True)
    ]


def _stand_in_id(user: User) -> str:
    return f"lms-{digest(user.subject)[:10]}"


def _join(site: Site, people: Sequence[Person]) -> list[Student]:
    if not people:
        return []
    _rewrite_lms_roster(site, people, ())
    by_id = {student.person.id: student for student in _enrolled(site).values()}
    for person in people:
        if person.id not in by_id:
            raise AutogradeError(
                f"{LMS_ROSTER}: {describe(person)} cannot be told from a student in "
                f"{site.course.settings.roster}. Give each their own id and email."
            )
    return [by_id[person.id] for person in people]


def _rewrite_lms_roster(site: Site, joining: Sequence[Person], leaving: Collection[int]) -> None:
    path = site.course.root / LMS_ROSTER
    roster = read_roster(path) if path.is_file() else None
    with site.records.reading() as ledger:
        left = {s.person.id for s in ledger.students(former_too=True) if s.key in leaving}
    before = {person.id: person for person in (roster.people if roster else ())}
    after = {id: each for id, each in before.items() if id not in left}
    after |= {person.id: person for person in joining}
    if after != before:
        if roster and roster.problems:  # writing it again would drop the row
            raise AutogradeError(str(roster.problems[0]))
        write_csv(path, ("id", "name", "email"), [(p.id, p.name, p.email) for p in after.values()])


def _enrolled(site: Site) -> dict[int, Student]:
    """The class as its files now have it. Before the first sync, there may be nobody."""
    paths = (site.course.root / name for name in (LMS_ROSTER, site.course.settings.roster))
    if not any(path.is_file() and read_roster(path).people for path in paths):
        return {}
    enrol(site.course, site.records)
    with site.records.reading() as ledger:
        return {student.key: student for student in ledger.students()}
