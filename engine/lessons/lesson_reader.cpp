#include "engine/lessons/lesson_reader.h"

#include "engine/crypto/key_memo.h"
#include "engine/lab/judge/configuration.h"
#include "engine/lessons/facts.h"
#include "engine/lessons/staging.h"

namespace edhoc::lessons {
namespace {

std::vector<Pane> panesIn(std::string_view text) {
    std::vector<Pane> panes;
    for (const std::string& word : wordsIn(text))
        panes.push_back(parseName<Pane>(word));
    if (std::ranges::all_of(panes, [](Pane pane) {
            return contains(std::array{Pane::Headline, Pane::Controls, Pane::Editor}, pane);
        }))
        throw InputError("expected at least one of arrows, sequence, schedule, bytes, inspector, "
                         "values and sizes");
    if (contains(panes, Pane::Sizes) && panes.size() > 1)
        throw InputError("sizes takes the whole room, and goes with no other pane");
    for (const auto& [one, other] :
         {std::pair(Pane::Arrows, Pane::Sequence), std::pair(Pane::Bytes, Pane::Inspector)})
        if (contains(panes, one) && contains(panes, other))
            throw InputError(cat(nameOf(one), " and ", nameOf(other), " are forms of one pane"));
    return panes;
}

class PageReader {
public:
    /// `given` is the last `scenario:`, which the page may replace.
    PageReader(const Draft& draft, const Scenario& before, Scenario& given,
               const std::shared_ptr<KeyOperations>& keys)
        : draft_(draft), given_(given), keys_(keys) {
        page_.title = printable(draft.heading.text);
        page_.stage.scenario = before;
    }

    Page read() && {
        chooseRun();
        for (const auto& entry : draft_.directives)
            within(entry.second.place(), [&] { apply(entry.first, entry.second.text); });
        within(draft_.heading.place(), [&] {
            if (page_.question && page_.question->answer.empty())
                throw InputError("the question has no answer");
            scene();
        });
        for (const Line& line : draft_.prose)
            page_.text += within(line.place(), [&] { return filled(line.text); }) + "\n";
        return std::move(page_);
    }

private:
    [[nodiscard]] std::vector<Line> linesOf(Directive directive) const {
        std::vector<Line> lines;
        for (const auto& entry : draft_.directives)
            if (entry.first == directive)
                lines.push_back(entry.second);
        return lines;
    }

    void chooseRun() {
        Scenario& scenario = page_.stage.scenario;
        for (const Line& line : linesOf(Directive::Scenario))
            scenario = given_ = within(line.place(), [&] { return scenarioFrom(line.text); });
        if (const std::vector<Line> edits = linesOf(Directive::Edit); !edits.empty())
            scenario = withEdit(given_, edits);
        for (const Line& line : linesOf(Directive::Search)) {
            const std::optional<Scenario> attack =
                within(line.place(), [&] { return attackFor(line.text, scenario.settings); });
            page_.stage.found = attack.has_value();
            scenario = attack.value_or(scenario);
        }
    }

    const Scene& scene() {
        if (!scene_)
            scene_.emplace(page_.stage, keys_);
        return *scene_;
    }

    Fact fact(std::string_view query) { return factOf(query, scene(), page_.stage.step); }

    std::string filled(std::string_view text) {
        std::string result;
        for (std::size_t open = text.find("{{"); open != std::string_view::npos;
             open = text.find("{{")) {
            const std::size_t close = text.find("}}", open);
            if (close == std::string_view::npos)
                throw InputError("{{ lacks its }}");
            result += cat(text.substr(0, open), fact(text.substr(open + 2, close - open - 2)).text);
            text.remove_prefix(close + 2);
        }
        return result.append(text);
    }

    Step stepNamed(std::string_view text) {
        const std::vector<Event>& events = scene().trace.events;
        if (text.find_first_not_of("0123456789") == std::string_view::npos) {
            const std::uint64_t number = parseNumber(text);
            if (number == 0 || number > events.size())
                throw InputError(cat("this run has the steps 1 to ", events.size()));
            return number - 1;
        }
        const MessageId message = scene().messageNamed(text);
        const auto travels = std::ranges::find_if(events, [=](const Event& event) {
            return event.kind == EventKind::Transit && event.message == message;
        });
        return static_cast<Step>(travels - events.begin());
    }

    void select(std::string_view text) {
        const auto isName = [&](const std::string& name) { return equalIgnoringCase(name, text); };
        if (std::ranges::any_of(allNames<Property>(), isName) && !scene().session)
            page_.stage.property = parseName<Property>(text);
        else if (std::ranges::any_of(allNames<MessageKind>(), isName))
            page_.stage.message = scene().messageNamed(text);
        else
            page_.stage.value = scene().valueNamed(text);
    }

    void claim(std::string_view text) {
        const std::size_t equals = text.find('=');
        if (equals == std::string_view::npos)
            throw InputError("expected FACT = VALUE");
        const std::string actual = fact(text.substr(0, equals)).text;
        if (!equalIgnoringCase(actual, trimmed(text.substr(equals + 1))))
            throw InputError(cat("the claim is false: ", printable(trimmed(text.substr(0, equals))),
                                 " is ", actual));
        ++page_.claims;
    }

    Question& question() {
        if (!page_.question)
            throw InputError("there is no question to go with it");
        return *page_.question;
    }

    /// The page's own run, without the verdict that would give the answer away.
    Stage& stageWhileAsking() {
        std::optional<Stage>& stage = question().stage;
        if (!stage) {
            stage = page_.stage;
            stage->property.reset();
        }
        return *stage;
    }

    void addChoices(std::string_view text) {
        std::vector<std::string>& choices = question().choices;
        for (; !text.empty(); text.remove_prefix(std::min(text.find('|'), text.size() - 1) + 1))
            choices.push_back(printable(trimmed(text.substr(0, text.find('|')))));
    }

    void addTrial(std::string_view text) {
        const std::size_t equals = text.find('=');
        if (equals == std::string_view::npos)
            throw InputError("expected LABEL = SCENARIO");
        if (!question().choices.empty() || question().trials.size() == maxChoices)
            throw InputError(cat("a question has either choices or up to ", maxChoices, " to try"));
        question().trials.push_back({printable(trimmed(text.substr(0, equals))),
                                     scenarioFrom(trimmed(text.substr(equals + 1)))});
    }

    void answerTrials(std::string_view query) {
        std::vector<std::string> yeses;
        for (Trial& trial : question().trials) {
            Stage stage = page_.stage;
            stage.scenario = trial.scenario;
            stage.found.reset();
            const std::string answer = factOf(query, Scene(stage, keys_), std::nullopt).text;
            if (answer != "yes" && answer != "no")
                throw InputError("what is tried needs a fact that is yes or no");
            trial.isYes = answer == "yes";
            question().choices.push_back(trial.label);
            if (trial.isYes)
                yeses.push_back(trial.label);
        }
        question().answer = yeses.empty() ? "none" : join(yeses, ", ");
    }

    void answerChoices(std::string_view text) {
        std::vector<std::string>& choices = question().choices;
        const Fact answer = fact(text);
        choices = choices.empty() ? answer.range : choices;
        const auto right = std::ranges::find_if(choices, [&](const std::string& choice) {
            return equalIgnoringCase(choice, answer.text);
        });
        if (right == choices.end() || choices.size() > maxChoices)
            throw InputError(cat("the answer is ", answer.text, ", which must be among at most ",
                                 maxChoices, " choices"));
        page_.question->answer = *right;
    }

    void apply(Directive directive, std::string_view text) {
        Stage& stage = page_.stage;
        switch (directive) {
        case Directive::Scenario:
        case Directive::Edit:
        case Directive::Search:
            // chooseRun() has seen to these.
            return;
        case Directive::Capture: {
            const Scene simulated(stage, keys_);
            stage.capture.emplace();
            for (const std::string& name : wordsIn(text))
                stage.capture->push_back(simulated.valueNamed(name));
            return;
        }
        case Directive::Step:
            stage.step = stepNamed(text);
            return;
        case Directive::SeenBy:
            stage.seenBy = parseName<Holder>(text);
            return;
        case Directive::Select:
            return select(text);
        case Directive::Show:
            stage.panes = panesIn(text);
            return;
        case Directive::Nodes:
            for (const std::string& name : wordsIn(text))
                stage.nodes.push_back(scene().valueNamed(name));
            return;
        case Directive::Later:
            stage.later = printable(text);
            if (stage.later.size() > 40)
                throw InputError("expected at most 40 characters");
            return;
        case Directive::Sizes:
            stage.sizes = parseConfigurations(text);
            return;
        case Directive::Claim:
            return claim(text);
        case Directive::Ask:
            page_.question = Question{filled(text), {}, {}};
            return;
        case Directive::AskAt:
            stageWhileAsking().step = stepNamed(text);
            return;
        case Directive::AskShow:
            stageWhileAsking().panes = panesIn(text);
            return;
        case Directive::Choices:
            return addChoices(text);
        case Directive::Try:
            return addTrial(text);
        case Directive::Answer:
            return question().trials.empty() ? answerChoices(text) : answerTrials(text);
        }
    }

    const Draft& draft_;
    Scenario& given_;
    const std::shared_ptr<KeyOperations>& keys_;
    Page page_;
    std::optional<Scene> scene_;
};

} // namespace

Lesson skimLesson(std::string_view markdown) {
    return outlineOf(plainText(markdown)).lesson;
}

LessonReader::LessonReader(std::string_view markdown)
    : text_(plainText(markdown)), outline_(outlineOf(text_)), keys_(std::make_shared<KeyMemo>()),
      given_(scenarioFrom("{}")) {
    outline_.lesson.pages.reserve(pageCount());
}

const Page& LessonReader::page(std::size_t index) {
    std::vector<Page>& pages = outline_.lesson.pages;
    while (pages.size() <= index)
        pages.push_back(PageReader(outline_.drafts.at(pages.size()),
                                   pages.empty() ? given_ : pages.back().stage.scenario, given_,
                                   keys_)
                            .read());
    return pages[index];
}

const Lesson& LessonReader::whole() {
    page(pageCount() - 1);
    return outline_.lesson;
}

Lesson readLesson(std::string_view markdown) {
    return LessonReader(markdown).whole();
}

} // namespace edhoc::lessons
