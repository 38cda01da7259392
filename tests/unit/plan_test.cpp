// What a command would do to a queue, with no server.

#include "queue/change/plan.hpp"

#include "queue/change/own_lines.hpp"
#include "queue/change/ppd_history.hpp"
#include "queue/change/template_check.hpp"
#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

using Goal = QueueGoal::Kind;

const std::string kQueuesPpd =
    "*PPD-Adobe: \"4.3\"\n*NickName: \"Acme\"\n*LanguageLevel: \"3\"\n*ColorDevice: True\n" +
    block("Unit", {"None", "Finisher"}, "*DefaultUnit: None\n")
        .insert(0, "*OpenGroup: InstallableOptions\n") +
    "*CloseGroup: InstallableOptions\n*UIConstraints: *Unit None *Staple 1PLU\n"
    "*OpenUI *Staple: PickOne\n*DefaultStaple: None\n*Staple None: \"0 s\"\n*Staple 1PLU: \"1 s\"\n*CloseUI: "
    "*Staple\n";

QueueState idle_queue() {
  return {.queue = {.name = "office", .device_uri = "socket://printer", .uuid = "urn:uuid:1"},
          .ppd = kQueuesPpd,
          .server = {.job_template = {"office.job"},
                     .table = {"accounts.csv"},
                     .is_writable = true,
                     .filter_problem = ""}};
}

// As a server that does all that it is asked to would leave it.
QueueState after(QueueState state, const QueueGoal& goal) {
  const QueuePlan plan = plan_change(state, goal);
  state.ppd = plan.ppd;
  state.monitor = plan.is_enabled ? kFilterName : "";
  state.defaults = with_changes(state.defaults, plan.defaults);
  if (plan.removes_record) state.record.reset();
  if (plan.record) {
    state.record = FixRecord::parse(plan.record->bytes("office"));
    state.record->settle();
  }
  return state;
}

TEST(Plan, AFixIsDoneOnceAndUndoneExactly) {
  QueueState before = idle_queue();
  before.defaults = {{"print-quality", "3"}};
  const QueueGoal goal{.flags = {.options = {{"print-quality", "high"}, {"Unit", "Finisher"}}}};
  const QueueState fixed = after(before, goal);
  EXPECT_EQ(fixed.defaults, (OptionValues{{"print-quality", "5"}}));
  EXPECT_THAT(fixed.ppd.value(),
              testing::HasSubstr("*cupsIPPFinishings 20/staple-top-left: \"*Staple 1PLU\""));
  EXPECT_FALSE(plan_change(fixed, goal).changes_queue());
  const QueueState undone = after(fixed, {.kind = Goal::Undo});
  EXPECT_EQ(std::tie(undone.ppd, undone.defaults, undone.monitor),
            std::tie(before.ppd, before.defaults, before.monitor));
}

TEST(Plan, ARouteGoesWithItsUnit) {
  const QueueState with_unit = after(idle_queue(), {.flags = {.options = {{"Unit", "Finisher"}}}});
  const QueueState without = after(with_unit, {.flags = {.options = {{"Unit", "None"}}}});
  EXPECT_EQ(without.ppd, after(idle_queue(), {}).ppd);
  EXPECT_THAT(without.ppd.value(), testing::Not(testing::HasSubstr("cupsIPPFinishings")));
}

TEST(Plan, OnlyAPpdOrTheMonitorNeedsAPause) {
  EXPECT_TRUE(plan_change(idle_queue(), {}).needs_pause);
  const QueuePlan plan = plan_change(after(idle_queue(), {}), {.flags = {.options = {{"number-up", "2"}}}});
  EXPECT_TRUE(plan.changes_queue() && !plan.needs_pause);
}

TEST(Plan, TheFilterIsDecidedAlikeForEachCommand) {
  QueueState state = idle_queue();
  state.monitor = "tbcp";
  EXPECT_FALSE(plan_change(state, {}).is_enabled);
  EXPECT_EQ(refusal_of([&] { plan_change(state, {.kind = Goal::Enable}); }).code, "unsuitable-queue");
  state.server.job_template.text = "[pjl]\n@PJL SET A=1\n";
  EXPECT_EQ(refusal_of([&] { plan_change(state, {}); }).code, "unsuitable-queue");
  state.monitor.clear();
  state.server.filter_problem = "it is missing";
  for (const Goal kind : {Goal::Fix, Goal::Enable}) {
    EXPECT_EQ(refusal_of([&] { plan_change(state, {.kind = kind}); }).code, "no-filter");
    EXPECT_TRUE(plan_change(state, {.kind = kind, .assumes_filter = true}).is_enabled);
  }
}

TEST(Plan, WhatATemplateTakesIsOfferedUntilTheFilterGoes) {
  for (const std::string end : {"", "\r\n", "\x1a"}) {
    QueueState state = idle_queue();
    state.ppd = std::string(trim_right(kQueuesPpd)) + end;
    state.server.job_template.text = "[pjl if job-password]\n@PJL SET KEY=${digits:4-6:job-password}\n";
    const QueueState enabled = after(state, {.kind = Goal::Enable});
    EXPECT_THAT(enabled.ppd.value(), testing::HasSubstr("*cupsJobPassword winppd: \"111111\""));
    EXPECT_EQ(after(enabled, {.kind = Goal::Disable}).ppd, state.ppd);
  }
}

TEST(Plan, ACommentInTheTemplateIsNoPlaceholder) {
  const OptionValues defaults{{"job-account-id", "4711"}};
  const std::string in_comment =
      "# Or ${job-account-id|code}, and ${job-password}\n[pjl]\n@PJL SET ID=${code}\n";
  EXPECT_FALSE(template_uses(in_comment, "job-password"));
  EXPECT_EQ(defaults_that_overrule(in_comment, {}, defaults), List());
  const std::string in_capitals = "[pjl]\n@PJL SET ID=${Job-Account-ID|code}\n@PJL SET KEY=${JOB-PASSWORD}\n";
  EXPECT_TRUE(template_uses(in_capitals, "job-password"));
  EXPECT_EQ(defaults_that_overrule(in_capitals, {}, defaults), List{"job-account-id"});
}

TEST(Plan, ChangesOfDefaultsIgnoreLetterCase) {
  const OptionValues present{{"Sides", "one-sided"}, {"copies", "2"}};
  EXPECT_EQ(changes_between(present, {{"sides", "one-sided"}}), (OptionValues{{"copies", ""}}));
  EXPECT_EQ(with_changes(present, {{"sides", "two-sided-long-edge"}, {"COPIES", ""}}),
            (OptionValues{{"sides", "two-sided-long-edge"}}));
}

TEST(Plan, OnlyAnOldCupsdMakesAQueueGreyAgain) {
  QueueState state = idle_queue();
  *state.ppd +=
      "*OpenUI *ColorModel: PickOne\n*DefaultColorModel: CMYK\n"
      "*ColorModel CMYK: \"<</ProcessColorModel /DeviceCMYK>> setpagedevice\"\n"
      "*ColorModel Gray: \"<</ProcessColorModel /DeviceGray>> setpagedevice\"\n*CloseUI: *ColorModel\n";
  state = after(state, {.flags = {.options = {{"print-color-mode", "color"}}}});
  state.ppd = with_default_lines(state.ppd.value(), {{"Unit", "Finisher"}});
  state.defaults["print-color-mode"] = "monochrome";
  EXPECT_TRUE(state.is_grey_again());
  state.keeps_colour_mode = true;
  EXPECT_FALSE(state.is_grey_again());
  EXPECT_EQ(value_in(after(state, {}).defaults, "print-color-mode"), "monochrome");
}

TEST(PpdHistory, EditsAreCarriedToTheOriginal) {
  const std::string original = "*A: 1\r\n*B: 1.5\r\n*C: 1\r\n*D: 1\r\n*E: 1\r\n*F: 1\r\n*G: 1\r\n";
  const auto cured = with_stamp(replace_all(original, "1.5", "2") + "*Ours: 1\r\n");
  const auto edited =
      replace_all(replace_all(with_lf_line_ends(cured), "*B: 2", "*B: 3"), "*F: 1\n", "*% note\n");
  ASSERT_TRUE(stems_from(edited, cured));
  EXPECT_EQ(with_edits(original, cured, edited),
            replace_all(replace_all(original, "1.5", "3"), "*F: 1", "*% note"));
  EXPECT_FALSE(stems_from(original, cured));
}

TEST(Requests, EachKeywordOfIppHasItsNumberAndWords) {
  const Mapping mapping = Mapping::parse("finishings=staple-top-left: Staple=1PLU, OutputBin=Up");
  EXPECT_EQ(mapping.request, (Request{"finishings", "20"}));
  EXPECT_EQ(mapping.request.in_words(), "Staple (top left)");
  EXPECT_EQ(Mapping::parse(mapping.text()), mapping);
  EXPECT_THROW(Mapping::parse("finishings=none:Staple=None"), std::runtime_error);
}

}  // namespace
}  // namespace winppd::test
