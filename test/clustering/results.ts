/** Results for "mercury": four each about the planet, the metal and the singer, and one about none of them. */
export const TITLES = [
  'Mercury, the smallest planet, has a fast solar orbit',
  'A probe maps craters on the smallest planet, Mercury',
  'Craters of Mercury: the smallest planet seen by a probe',
  'The solar orbit of the smallest planet Mercury',
  'Mercury is a toxic metal found in fish',
  'Toxic metal in fish: mercury poisoning',
  'Thermometers held mercury, a toxic metal',
  'Poisoning by the toxic metal mercury from thermometers',
  'Mercury, the rock singer, on tour',
  'Albums of the rock singer Mercury',
  'Rock singer Mercury: a last tour',
  'Mercury albums ranked: a rock singer remembered',
  'Mercury outboard engines',
];

export const TOPICS = {
  'Smallest Planet': [0, 1, 2, 3],
  'Toxic Metal': [4, 5, 6, 7],
  'Rock Singer': [8, 9, 10, 11],
};
