/* A forest of extremely randomised regression trees (Geurts, Ernst and Wehenkel, 2006). Every
 * window of a lesson is a sample, whose target is 1 on the boundary and falls off to either side.
 * Trees need no scale of intensities, and hold several kinds of boundary at once, such as organ
 * against fat, against bone and against air. */
#include "core/refine/pf-boundary-forest.h"

#include <math.h>

#define N_TREES 96
#define N_TRIES 16   /* random questions for each split, of which the best is kept */
#define MIN_SPLIT 12 /* samples */
#define MAX_DEPTH 24
#define TOLERANCE 1.0 /* the standard deviation of the target's bell, in steps */
#define N_FOLDS 3     /* each tree leaves out about one lesson in this many */

typedef enum {
  ASK_VALUE,      /* window[a] */
  ASK_DIFFERENCE, /* window[a] - window[b] */
  ASK_CONTRAST,   /* the same without its sign */
  ASK_CURVATURE,  /* how far the value between them lies above their mean */
  N_QUESTION_KINDS,
} QuestionKind;

typedef struct {
  guint8 kind, a, b;
  float threshold;
} Question;

typedef struct {
  Question question;
  int children; /* the index of the child for answers below the threshold, or 0 in a leaf */
  float score;
} Node;

typedef struct {
  const float *window;
  float target;
} Sample;

struct PfBoundaryForest {
  GArray *nodes;     /* Node; the first N_TREES are the roots */
  gboolean *learned; /* by lesson, then by tree */
};

static inline float
ask (const Question *question, const float *window)
{
  float a = window[question->a], b = window[question->b];

  switch (question->kind) {
  case ASK_VALUE:
    return a;
  case ASK_DIFFERENCE:
    return a - b;
  case ASK_CONTRAST:
    return fabsf (a - b);
  default:
    return window[(question->a + question->b) / 2] - (a + b) / 2;
  }
}

/* Places near the middle of the window are drawn more often. */
static int
draw_place (GRand *rand)
{
  return g_rand_int_range (rand, 0, PF_PROFILE_CONTEXT + 1) +
         g_rand_int_range (rand, 0, PF_PROFILE_CONTEXT + 1);
}

static Question
draw_question (const Sample *samples, int n, GRand *rand)
{
  Question question = { .kind = g_rand_int_range (rand, 0, N_QUESTION_KINDS) };

  question.a = draw_place (rand);
  question.b = draw_place (rand);
  question.threshold = ask (&question, samples[g_rand_int_range (rand, 0, n)].window);
  return question;
}

/* How much a question lowers the squared error of samples whose targets sum to @total. */
static double
rate (const Question *question, const Sample *samples, int n, double total)
{
  float below = 0;
  int n_below = 0;

  for (int i = 0; i < n; i++) {
    gboolean is_below = ask (question, samples[i].window) < question->threshold;

    below += is_below * samples[i].target;
    n_below += is_below;
  }
  if (n_below == 0)
    return 0;
  return pow (below - total * n_below / n, 2) * n / ((double) n_below * (n - n_below));
}

/* Moves the samples below the threshold to the front, and returns how many they are. */
static int
partition (const Question *question, Sample *samples, int n)
{
  int n_below = 0;

  for (int i = 0; i < n; i++) {
    Sample sample = samples[i];

    if (ask (question, sample.window) < question->threshold) {
      samples[i] = samples[n_below];
      samples[n_below++] = sample;
    }
  }
  return n_below;
}

static void
grow (GArray *nodes, int index, Sample *samples, int n, int depth, GRand *rand)
{
  double total = 0, best = 1e-3;
  Node node = { 0 };

  for (int i = 0; i < n; i++)
    total += samples[i].target;
  node.score = total / MAX (n, 1);
  for (int i = 0; i < N_TRIES && n >= MIN_SPLIT && depth < MAX_DEPTH && total > best; i++) {
    Question question = draw_question (samples, n, rand);
    double gain = rate (&question, samples, n, total);

    if (gain > best) {
      best = gain;
      node.question = question;
      node.children = nodes->len;
    }
  }
  g_array_index (nodes, Node, index) = node;
  if (node.children == 0)
    return;

  int n_below = partition (&node.question, samples, n);
  g_array_set_size (nodes, nodes->len + 2);
  grow (nodes, node.children, samples, n_below, depth + 1, rand);
  grow (nodes, node.children + 1, samples + n_below, n - n_below, depth + 1, rand);
}

PfBoundaryForest *
pf_boundary_forest_new (const PfProfile *lessons, int n_lessons)
{
  PfBoundaryForest *self = g_new0 (PfBoundaryForest, 1);
  g_autofree Sample *samples = g_new (Sample, n_lessons * PF_PROFILE_OFFSETS);
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  float targets[PF_PROFILE_OFFSETS];

  for (int i = 0; i < PF_PROFILE_OFFSETS; i++)
    targets[i] = exp (-0.5 * pow ((i - PF_PROFILE_REACH) / TOLERANCE, 2));
  self->nodes = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (Node)), N_TREES);
  self->learned = g_new (gboolean, n_lessons * N_TREES);

  for (int tree = 0; tree < N_TREES; tree++) {
    int n = 0;

    for (int l = 0; l < n_lessons; l++) {
      gboolean learns = self->learned[l * N_TREES + tree] = g_rand_int_range (rand, 0, N_FOLDS) > 0;

      for (int i = lessons[l].first; learns && i <= lessons[l].last; i++)
        samples[n++] = (Sample){ lessons[l].values + i, targets[i] };
    }
    grow (self->nodes, tree, samples, n, 0, rand);
  }
  return self;
}

void
pf_boundary_forest_free (PfBoundaryForest *self)
{
  if (self == NULL)
    return;
  g_array_unref (self->nodes);
  g_free (self->learned);
  g_free (self);
}

static float
descend (const Node *nodes, int tree, const float *window)
{
  const Node *node = &nodes[tree];

  while (node->children != 0)
    node = &nodes[node->children + !(ask (&node->question, window) < node->question.threshold)];
  return node->score;
}

void
pf_boundary_forest_score (const PfBoundaryForest *self, const PfProfile *profile, int unseen,
                          double scores[PF_PROFILE_OFFSETS])
{
  int n_trees = 0;

  for (int i = 0; i < PF_PROFILE_OFFSETS; i++)
    scores[i] = 0;
  for (int tree = 0; tree < N_TREES; tree++) {
    if (unseen >= 0 && self->learned[unseen * N_TREES + tree])
      continue;
    n_trees++;
    for (int i = profile->first; i <= profile->last; i++)
      scores[i] += descend ((const Node *) self->nodes->data, tree, profile->values + i);
  }
  for (int i = 0; i < PF_PROFILE_OFFSETS; i++)
    scores[i] /= MAX (n_trees, 1);
}
