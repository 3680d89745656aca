/**
 * Runs a scheduler ahead of time, on a thread of its own.
 *
 * <p>The {@code Planner} asks the {@code PlanningAgenda} which slots need a plan, and starts a
 * {@code PlanningJob} for them. The job hands the scheduler a {@code PlanningProblem}, and its
 * checked answer joins the {@code PlanInForce}. {@code InternalScheduler} is how a built-in
 * scheduler declares what it can do, and {@code PlannerSettings} holds the tuning.
 */
@NullMarked
package evenpass.controller.plan;

import org.jspecify.annotations.NullMarked;
