// A mark belongs to the answer that was checked, so it goes when that answer is changed.
export function withdrawMark(input) {
  const question = input.closest(".question");
  question.className = "question";
  for (const row of question.querySelectorAll("tr")) row.className = "";
  question.querySelector(".feedback").textContent = "";
  input.removeAttribute("aria-invalid");
  return question;
}
