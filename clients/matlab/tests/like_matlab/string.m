classdef string
% Stands in for MATLAB's "text", which Octave lacks. As in MATLAB, a version 6 file cannot hold it as text.
  properties
    text
  end
  methods
    function self = string(text)
      self.text = text;
    end

    function text = char(self)
      text = self.text;
    end

    function texts = cellstr(self)
      texts = {self.text};
    end

    function answer = isstring(~)
      answer = true;
    end
  end
end
