/* The colours of the views, and their colour maps. */
#include "render/pf-color.h"

#include <math.h>

#define N_STOPS 7

PfColor
pf_color_from_floats (const float rgb[3])
{
  return (PfColor){ lroundf (255 * CLAMP (rgb[0], 0, 1)), lroundf (255 * CLAMP (rgb[1], 0, 1)),
                    lroundf (255 * CLAMP (rgb[2], 0, 1)), 255 };
}

PfColor
pf_color_fade (PfColor color, double opacity)
{
  color.alpha = (guint8) (color.alpha * CLAMP (opacity, 0, 1));
  return color;
}

static guint8
mix_channel (guint8 from, guint8 to, double share)
{
  return (guint8) (from + share * (to - from));
}

PfColor
pf_color_mix (PfColor from, PfColor to, double share)
{
  return (
    PfColor){ mix_channel (from.red, to.red, share), mix_channel (from.green, to.green, share),
              mix_channel (from.blue, to.blue, share), mix_channel (from.alpha, to.alpha, share) };
}

PfColor
pf_color_of_view (PfViewKind view)
{
  static const guint32 colors[PF_N_PLANES] = { 0xf2564a, 0x5fc060, 0xedd54c };

  return PF_RGB (colors[view]);
}

PfColor
pf_color_of_pair (guint number)
{
  static const guint32 colors[] = { 0xc9a0ff, 0x4fb4ff, 0xffa348, 0x57e389, 0xff8fb3,
                                    0xf9f06b, 0x5ce1e6, 0xe0b48c, 0x99a8ff, 0xc0f060 };

  return PF_RGB (colors[number % G_N_ELEMENTS (colors)]);
}

double
pf_round_step (double limit)
{
  double power = pow (10, floor (log10 (limit)));

  if (limit >= 5 * power)
    return 5 * power;
  return limit >= 2 * power ? 2 * power : power;
}

PfColorScale
pf_color_scale_new (PfRamp ramp, double low, double high)
{
  if (ramp == PF_RAMP_DIVERGING) {
    high = MAX (fabs (low), fabs (high));
    low = -high;
  }

  double tick = pf_round_step (MAX (high - low, 0.01) / 2.5);
  PfColorScale self = { ramp, tick * floor (low / tick), tick * ceil (high / tick), tick };
  self.high = MAX (self.high, self.low + tick);
  return self;
}

/* The sequential ramp follows viridis, which reads the same with any colour vision. */
PfColor
pf_color_scale_map (const PfColorScale *self, double value)
{
  static const guint32 ramps[][N_STOPS] = {
    [PF_RAMP_SEQUENTIAL] = { 0x46307e, 0x38588c, 0x287c8e, 0x1f9f88, 0x48c16e, 0xa0da39, 0xfde725 },
    [PF_RAMP_DIVERGING] = { 0x2f5fc4, 0x5f93e0, 0xa9c6ee, 0xe8e6e3, 0xf3b79c, 0xe07456, 0xb9262c },
    [PF_RAMP_ERROR] = { 0x62d2ff, 0x9fe6ec, 0xe4f5c0, 0xffe566, 0xffb03a, 0xff7430, 0xf5333f },
  };
  double share = (value - self->low) / (self->high - self->low);
  double place = (share > 0 ? MIN (share, 1) : 0) * (N_STOPS - 1);
  int stop = MIN ((int) place, N_STOPS - 2);
  const guint32 *stops = ramps[self->ramp] + stop;

  return pf_color_mix (PF_RGB (stops[0]), PF_RGB (stops[1]), place - stop);
}
